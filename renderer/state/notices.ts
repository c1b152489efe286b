/** Messages at the top of the view. Errors and warnings stay until the next action, or until dismissed. */
import { shallowRef } from 'vue';
import { failedWith, RequestFailure } from './client.ts';

export interface Notice {
  tone: 'good' | 'info' | 'warning' | 'danger';
  message: string;
}

const GOOD_NEWS_MILLISECONDS = 4000;
/** Good news of several lines stays this long for each. */
const LINE_MILLISECONDS = 2000;
const INFO_MILLISECONDS = 7000;
const MOST_NOTICES = 4;

export const notices = shallowRef<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

/** What was said of the last action is out of date at the next. */
export function dismissErrors(): void {
  notices.value = notices.value.filter(({ tone }) => tone === 'good');
}

export function notify(tone: Notice['tone'], message: string): void {
  const notice = { tone, message };
  const others = notices.value.filter((other) => other.message !== message);
  notices.value = [...others, notice].slice(-MOST_NOTICES);
  const reading = Math.max(GOOD_NEWS_MILLISECONDS, LINE_MILLISECONDS * message.split('\n').length);
  if (tone === 'good') setTimeout(() => dismiss(notice), reading);
  if (tone === 'info') setTimeout(() => dismiss(notice), INFO_MILLISECONDS);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function reportError(error: unknown): void {
  if (failedWith(error, 'cancelled')) return;
  if (!(error instanceof RequestFailure)) console.error(error);
  notify('danger', messageOf(error));
}
