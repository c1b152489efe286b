import { shallowRef, type Component } from 'vue';
import QuestionDialog from '../controls/QuestionDialog.vue';

interface OpenDialog {
  key: symbol;
  component: Component;
  props: object;
}

/** The last is on top. */
export const dialogs = shallowRef<OpenDialog[]>([]);

/** Shows a component until it emits `close`: with the answer, or with none if the user backs out. */
export function showDialog<Answer>(
  component: Component,
  props: object = {},
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const key = Symbol();
    const onClose = (answer?: Answer): void => {
      dialogs.value = dialogs.value.filter((dialog) => dialog.key !== key);
      resolve(answer);
    };
    dialogs.value = [...dialogs.value, { key, component, props: { ...props, onClose } }];
  });
}

/** Cancel is always offered. The last answer is the suggested one. */
export function ask<Answer extends string>(
  title: string,
  message: string,
  answers: Answer[],
): Promise<Answer | undefined> {
  return showDialog(QuestionDialog, { title, message, answers });
}
