/** The application's state, mirrored. The window never changes it but through a route. */
import { computed, shallowRef } from 'vue';
import type { ApplicationState, Routes } from '../../shared/api.ts';
import { call, failedWith } from './client.ts';
import { dismissErrors, messageOf, notices, notify } from './notices.ts';

const RETRY_MILLISECONDS = 1500;

export const application = shallowRef<ApplicationState>();
/** Why the application cannot be reached, while it cannot. */
export const outage = shallowRef<string>();

export const project = computed(() => application.value?.project);
export const activeScan = computed(() =>
  project.value?.scans.find(({ id }) => id === project.value?.activeScanId),
);
export const runningJob = computed(() =>
  application.value?.job?.status === 'running' ? application.value.job : undefined,
);
export const idle = computed(() => !!application.value && !runningJob.value && !outage.value);

export function adopt(state: ApplicationState): void {
  const before = application.value;
  if (before && state.revision <= before.revision) return;
  application.value = state;
  const scanBefore = before?.project.activeScanId;
  if (scanBefore && scanBefore !== state.project.activeScanId) notices.value = [];
  const { job } = state;
  const isNews = job?.id !== before?.job?.id || job?.status !== before?.job?.status;
  if (isNews && job?.status === 'failed' && job.error) notify('danger', job.error);
}

type StateRoute = {
  [Name in keyof Routes]: Routes[Name]['response'] extends ApplicationState ? Name : never;
}[keyof Routes];

/** Calls a route that answers with the new state. */
export async function perform<Name extends StateRoute>(
  route: Name,
  request: Routes[Name]['request'],
): Promise<void> {
  dismissErrors();
  adopt(await call(route, request));
}

export async function followApplication(): Promise<void> {
  for (;;) {
    try {
      adopt(await call('state', outage.value ? {} : { after: application.value?.revision }));
      outage.value = undefined;
    } catch (error) {
      if (failedWith(error, 'forbidden')) {
        outage.value =
          'This address is incomplete or out of date. Open the full address that Nfold printed.';
        return;
      }
      outage.value = messageOf(error);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
  }
}
