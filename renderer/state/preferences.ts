/** How this user likes to see things. None of it belongs to the project. */
import { ref, watch, watchEffect, type Ref } from 'vue';
import type { Theme } from '../drawing/palette.ts';
import type { DisplayUnit } from '../controls/quantity.ts';
import { native } from './client.ts';

/** In a browser a cookie keeps a preference, as the loopback port varies. */
const cookieOf = (name: string, choice: string): string => `nfold-${name}=${choice}`;
const keptByHost = native?.readPreferences();

/** One of `choices`, at first the first. */
function preference<Choice extends string>(name: string, choices: Choice[]): Ref<Choice> {
  const isKept = (choice: Choice): boolean =>
    keptByHost
      ? keptByHost[name] === choice
      : document.cookie.split('; ').includes(cookieOf(name, choice));
  const value = ref(choices.find(isKept) ?? choices[0]) as Ref<Choice>;
  watch(value, (choice) => {
    if (native) native.keepPreferences({ [name]: choice });
    else document.cookie = `${cookieOf(name, choice)}; max-age=31536000; samesite=strict`;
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
