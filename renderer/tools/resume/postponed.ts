import { ref } from 'vue';

/** The user has put off the offer of unsaved work until the next run. */
export const postponed = ref(false);
