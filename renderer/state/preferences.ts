/** How this user likes to see things. None of it belongs to the project. */
import { ref, watch, watchEffect, type Ref } from 'vue';
import type { Theme } from '../drawing/palette.ts';
import type { DisplayUnit } from '../controls/quantity.ts';

/** One of `choices`, at first the first. A cookie keeps it, as the loopback port varies. */
function preference<Choice extends string>(name: string, choices: Choice[]): Ref<Choice> {
  const key = `nfold-${name}`;
  const stored = (choice: Choice): boolean =>
    document.cookie.split('; ').includes(`${key}=${choice}`);
  const kept =
    choices.find(stored) ?? choices.find((choice) => choice === localStorage.getItem(key));
  const value = ref(kept ?? choices[0]) as Ref<Choice>;
  watch(value, (choice) => {
    document.cookie = `${key}=${choice}; max-age=31536000; samesite=strict`;
    // Electron's own scheme has no cookies.
    localStorage.setItem(key, choice);
  });
  return value;
}

const systemIsDark = matchMedia('(prefers-color-scheme: dark)').matches;
export const theme = preference<Theme>(
  'theme',
  systemIsDark ? ['dark', 'light'] : ['light', 'dark'],
);
export const unit = preference<DisplayUnit>('unit', ['mm', 'in']);

watchEffect(() => (document.documentElement.dataset.theme = theme.value));
