/** The one table behind buttons, menus and shortcuts. */
import { computed, ref, watch } from 'vue';
import type { MenuEntry } from '../../shared/api.ts';
import { native } from './client.ts';
import { dialogs } from './dialogs.ts';
import { reportError } from './notices.ts';
import { suits, tools, type Command } from './tools.ts';

export const commands = computed(() =>
  tools.value
    .flatMap((tool) => (tool.commands ?? []).filter(({ subject = tool.subject }) => suits(subject)))
    .sort((a, b) => a.order - b.order),
);

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? true;
}

export async function runCommand(id: string): Promise<void> {
  const command = commands.value.find((candidate) => candidate.id === id);
  try {
    if (command && isEnabled(command)) await command.run();
  } catch (error) {
    reportError(error);
  }
}

export function shortcutOf({ shortcuts = [] }: Command): string | undefined {
  const shown = shortcuts.at(0)?.replace('Escape', 'Esc');
  return navigator.platform.startsWith('Mac') ? shown?.replace('Ctrl+', '⌘') : shown;
}

function chordOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  // Some keyboards need Shift for a digit.
  const shifted = shiftKey && !/^\d$/.test(key);
  const held = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shifted && 'Shift'];
  return [...held, key.length === 1 ? key.toUpperCase() : key].filter(Boolean).join('+');
}

function isTyping(): boolean {
  return !!document.activeElement?.matches('input[type=text], textarea, select');
}

function onKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || dialogs.value.length > 0) return;
  if (event.key === 'Escape' && document.querySelector(':popover-open')) return;
  const chord = chordOf(event);
  if (isTyping() && !/^Ctrl\+(Shift\+)?([OSE]|Enter)$/.test(chord)) return;
  const matches = commands.value.filter(({ shortcuts = [], native: inMenu }) =>
    shortcuts.includes(chord, native && inMenu ? 1 : 0),
  );
  if (matches.length > 0) event.preventDefault();
  const command = matches.find(isEnabled);
  if (command) void runCommand(command.id);
}

/** In a text field, these act on the text and not on the project. */
const editsText = (id: string): boolean => isTyping() && (id === 'undo' || id === 'redo');

function menuEntries(): MenuEntry[] {
  return commands.value.flatMap((command) => {
    const { id, title, menu, order } = command;
    const shortcut = command.native ? command.shortcuts?.[0] : undefined;
    const enabled = editsText(id) || (dialogs.value.length === 0 && isEnabled(command));
    const state = { enabled, checked: command.checked?.() };
    return menu ? [{ id, title, menu, group: Math.floor(order / 100), shortcut, ...state }] : [];
  });
}

export function listenForCommands(): void {
  addEventListener('keydown', onKey);
  if (!native) return;
  const showMenu = (): void => native?.setMenu(menuEntries());
  const typing = ref(false);
  for (const event of ['focusin', 'focusout']) {
    addEventListener(event, () => (typing.value = isTyping()));
  }
  watch([() => JSON.stringify(menuEntries()), typing], showMenu, { immediate: true });
  native.onMenuCommand(async (id) => {
    if (editsText(id)) document.execCommand(id);
    else if (dialogs.value.length === 0) await runCommand(id);
    // A native item turns its own tick when it is clicked, whether or not the command ran.
    showMenu();
  });
}
