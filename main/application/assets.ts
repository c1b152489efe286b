import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** Plain names only, none starting with a dot: such a path cannot leave its folder. */
const ASSET_PATH = /^(\/[\w-][\w.-]*)+$/;

/** A file of the built window. */
export async function assetResponse(context: Context, folder: string): Promise<Response> {
  const isPage = context.req.path === '/';
  const path = isPage ? '/index.html' : context.req.path;
  if (!ASSET_PATH.test(path)) return context.notFound();
  const bytes = await readFile(join(folder, path)).catch(() => undefined);
  if (!bytes) {
    return isPage
      ? context.text('The window is not built. Run "npm run build".', 503)
      : context.notFound();
  }
  return context.body(bytes, 200, {
    'content-type': getMimeType(path) ?? 'application/octet-stream',
  });
}
