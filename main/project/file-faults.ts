import { InputError } from '../../shared/errors.ts';

const causes: [code: RegExp, cause: string][] = [
  [/^(ENOENT|ENOTDIR)$/, 'there is no such file or folder'],
  [/^(EACCES|EPERM|SQLITE_CANTOPEN)/, 'permission was refused'],
  [/^(EROFS|SQLITE_READONLY)/, 'the drive is read-only'],
  [/^(ENOSPC|EDQUOT|SQLITE_FULL)$/, 'the drive is full'],
  [/^EFBIG$/, 'the file is too large for the drive'],
  [/^EISDIR$/, 'it is a folder, not a file'],
  [/^ENAMETOOLONG$/, 'the name is too long'],
  [/^ELOOP$/, 'it is a link that leads back to itself'],
  [/^(EBUSY|SQLITE_BUSY|SQLITE_LOCKED)/, 'another program is using it'],
  [/^(EIO|SQLITE_IOERR)/, 'the drive is full, failing or disconnected'],
];

/** An error of the file system, in the user's words; any other error as it is. */
export function fileFault(error: unknown, action: string): unknown {
  const code = String((error as NodeJS.ErrnoException | undefined)?.code);
  const cause = causes.find(([pattern]) => pattern.test(code))?.[1];
  return cause ? new InputError(`${action}: ${cause}.`, { cause: error }) : error;
}
