<script setup lang="ts">
import { ArrowUp, File, Folder } from '@lucide/vue';
import { computed, onMounted, ref, shallowRef, useTemplateRef } from 'vue';
import type { FileType, FolderListing } from '../../../shared/api.ts';
import AppButton from '../../controls/AppButton.vue';
import AppDialog from '../../controls/AppDialog.vue';
import ListRow from '../../controls/ListRow.vue';
import { call } from '../../state/client.ts';
import { messageOf } from '../../state/notices.ts';
import { isOfType, typedPaths } from './paths.ts';

type Entry = FolderListing['entries'][number];
/** More rows than this make the dialog slow; any file can still be typed. */
const MOST_ROWS = 1000;

const {
  title,
  action,
  types,
  name = '',
  note = '',
  folder: wantsFolder,
} = defineProps<{
  title: string;
  action: 'Open' | 'Save';
  types: FileType[];
  name?: string;
  note?: string;
  /** The answer is the folder that is shown, or one typed. */
  folder?: boolean;
}>();
const emit = defineEmits<{ close: [paths?: string[]] }>();

const field = useTemplateRef('field');
const listing = shallowRef<FolderListing>();
const typed = ref(name);
const allFiles = ref(false);
const problem = ref('');

const entries = computed(() =>
  (listing.value?.entries ?? []).filter(
    (entry) => entry.folder || allFiles.value || isOfType(entry.name, types),
  ),
);
const paths = computed(() => (listing.value ? typedPaths(typed.value, listing.value) : []));

async function browse(path?: string): Promise<void> {
  try {
    listing.value = await call('folder', { path });
    problem.value = '';
  } catch (error) {
    problem.value = messageOf(error);
  }
}
const firstListing = browse();
onMounted(() => field.value?.select());

async function choose(entry: Entry, event: MouseEvent): Promise<void> {
  // The second click of a double click on a folder would land on whatever took its place.
  if (event.detail > 1) return paths.value.includes(entry.path) ? submit() : undefined;
  if (entry.folder) return browse(entry.path);
  if (wantsFolder) return;
  const adds = action === 'Open' && (event.ctrlKey || event.metaKey || event.shiftKey);
  const names = entries.value
    .filter((other) => (other === entry) !== (adds && paths.value.includes(other.path)))
    .map((other) => other.name);
  typed.value = names.length === 1 ? names[0] : names.map((other) => `"${other}"`).join(' ');
  field.value?.focus();
}

async function submit(): Promise<void> {
  await firstListing;
  const [path] = paths.value;
  if (wantsFolder) {
    const isShown = !path || listing.value?.path.endsWith(listing.value.separator + typed.value);
    return emit('close', [isShown ? (listing.value?.path ?? '') : path]);
  }
  if (!path) return;
  if (isOfType(path, types)) return emit('close', paths.value);
  const folder = await call('folder', { path }).catch(() => undefined);
  if (folder) [listing.value, typed.value] = [folder, name];
  else emit('close', action === 'Save' ? [`${path}.${types[0].extensions[0]}`] : paths.value);
}

function sizeOf(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['B', 'kB', 'MB', 'GB'][power]}`;
}
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
</script>

<template>
  <AppDialog :title :width="760" @cancel="emit('close')" @submit="submit">
    <p v-if="note" class="muted prose">{{ note }}</p>
    <div class="row">
      <AppButton
        :icon="ArrowUp"
        aria-label="Parent folder"
        title="Parent folder"
        :disabled="!listing?.parent"
        @click="browse(listing?.parent)"
      />
      <input
        type="text"
        class="grow"
        aria-label="Folder"
        spellcheck="false"
        :value="listing?.path"
        @keydown.enter.prevent="browse(($event.target as HTMLInputElement).value)"
      />
    </div>
    <div class="browser">
      <nav aria-label="Places">
        <ListRow
          v-for="place in listing?.places"
          :key="place.name"
          type="button"
          :name="place.name"
          :icon="Folder"
          :selected="place.path === listing?.path"
          @click="browse(place.path)"
        />
      </nav>
      <div :key="listing?.path" class="entries" role="group" aria-label="Files">
        <ListRow
          v-for="entry in entries.slice(0, MOST_ROWS)"
          :key="entry.path"
          type="button"
          :name="entry.name"
          :icon="entry.folder ? Folder : File"
          :colour="entry.folder ? 'var(--accent)' : undefined"
          :selected="paths.includes(entry.path)"
          @click="choose(entry, $event)"
        >
          <span v-if="!entry.folder" class="muted">{{ sizeOf(entry.bytes) }}</span>
          <span class="date muted">{{ dates.format(entry.modified) }}</span>
        </ListRow>
        <p v-if="entries.length > MOST_ROWS" class="inset muted">
          {{ entries.length - MOST_ROWS }} more are not listed. Type a name to choose one.
        </p>
        <p v-if="listing && entries.length === 0" class="inset muted">
          No matching files in this folder.
        </p>
      </div>
    </div>
    <p v-if="problem" role="alert" class="danger prose">{{ problem }}</p>
    <label class="row">
      <span class="muted">{{ wantsFolder ? 'Folder name' : 'File name' }}</span>
      <input
        ref="field"
        v-model="typed"
        type="text"
        class="grow"
        autofocus
        spellcheck="false"
        :placeholder="
          wantsFolder
            ? 'Go into the folder and press Open, or type its name.'
            : action === 'Open'
              ? 'Type a name or a path. Ctrl-click chooses several files.'
              : ''
        "
      />
    </label>
    <template #options>
      <label class="row muted"><input v-model="allFiles" type="checkbox" />Show all files</label>
    </template>
    <template #actions>
      <AppButton type="submit" look="primary" :disabled="wantsFolder ? !listing : !typed.trim()">{{
        action
      }}</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.browser {
  display: grid;
  grid-template: minmax(0, 1fr) / 160px minmax(0, 1fr);
  height: min(320px, 45vh);
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface);
}
nav,
.entries {
  padding: var(--space-1) 0;
  overflow: auto;
}
nav {
  border-right: 1px solid var(--border);
}
.date {
  width: 150px;
  text-align: right;
}
</style>
