import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { messageOf, VnaCompareError } from '../network/errors.js';

export type Content = string | Uint8Array | Iterable<string>;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program, such as Excel, has it open',
  EBUSY:
    'another program, such as Excel or a PDF viewer, has it open. Close it there, and try again',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a part of the path is a file, not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'the name is too long',
};

export function systemCodeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** On Windows, a virus scanner or an indexer holds each new file for a moment. These add up to 1.3 s. */
const RETRY_DELAYS_MS = [10, 20, 40, 80, 160, 320, 640];

function retrying<T>(operation: () => T): T {
  for (const delayMs of RETRY_DELAYS_MS) {
    try {
      return operation();
    } catch (error) {
      if (!['EPERM', 'EBUSY'].includes(systemCodeOf(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delayMs);
    }
  }
  return operation();
}

/** Runs a file operation, and turns its failure into a message that names the file. */
export function onFile<T>(file: string, verb: 'read' | 'write', operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (error instanceof VnaCompareError) throw error;
    const cause = CAUSES[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new VnaCompareError('file', `${file}: cannot ${verb} it: ${cause}.`, { cause: error });
  }
}

/** A file that fits `scratch` is read into it, which spares a lot of files the cost of fresh memory. */
export function readBytes(file: string, maxBytes: number, scratch?: Uint8Array): Uint8Array {
  return onFile(file, 'read', () => {
    const stats = fs.statSync(file);
    if (stats.isCharacterDevice()) {
      throw new VnaCompareError('file', `${file}: it is a device, not a file.`);
    }
    if (stats.size > maxBytes) {
      throw new VnaCompareError(
        'limit',
        `${file}: its ${megabytes(stats.size)} are over the limit of ${megabytes(maxBytes)}.`,
      );
    }
    if (stats.isFIFO() || stats.isSocket()) return readPipe(file, maxBytes);
    const fits = scratch && stats.isFile() && stats.size < scratch.length;
    return (fits && readInto(file, scratch)) || retrying(() => fs.readFileSync(file));
  });
}

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MB`;
}

function openToRead(file: string): number {
  return retrying(() => fs.openSync(file, 'r'));
}

/** A pipe has no size to ask for, so it is counted as it comes. */
function readPipe(file: string, maxBytes: number): Uint8Array {
  const descriptor = openToRead(file);
  const buffer = Buffer.alloc(2 ** 16);
  const pieces: Buffer[] = [];
  try {
    for (let length = 0; length <= maxBytes;) {
      const read = fs.readSync(descriptor, buffer);
      if (read === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(buffer.subarray(0, read)));
      length += read;
    }
  } finally {
    fs.closeSync(descriptor);
  }
  throw new VnaCompareError('limit', `${file}: it is over the limit of ${megabytes(maxBytes)}.`);
}

/** Null if the file has meanwhile outgrown the buffer. */
function readInto(file: string, buffer: Uint8Array): Uint8Array | null {
  const descriptor = openToRead(file);
  try {
    for (let length = 0; length < buffer.length;) {
      const read = fs.readSync(descriptor, buffer, length, buffer.length - length, null);
      if (read === 0) return buffer.subarray(0, length);
      length += read;
    }
    return null;
  } finally {
    fs.closeSync(descriptor);
  }
}

const HEAD_BYTES = 2 ** 16;

/** Enough of a file to hold its header. */
export function readHead(file: string): Uint8Array {
  return onFile(file, 'read', () => {
    const [head, descriptor] = [Buffer.alloc(HEAD_BYTES), openToRead(file)];
    try {
      return head.subarray(0, fs.readSync(descriptor, head));
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** A path that may be relative to a folder, as a path from here. */
export function within(folder: string, file: string): string {
  return path.isAbsolute(file) ? file : path.join(folder, file);
}

/** Whether two paths lead to one existing file, by whatever links or spelling. */
export function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((file) =>
    fs.existsSync(file) ? fs.statSync(file, { bigint: true }) : null,
  );
  return one !== null && one.ino === other?.ino && one.dev === other.dev;
}

/** A pipe or a device, which a new file must not take the place of. */
export function isStream(file: string): boolean {
  if (/^\/dev\/(std(out|err)|fd\/\d+)$/.test(file)) return true;
  const stats = fs.existsSync(file) ? fs.statSync(file) : null;
  return stats !== null && !stats.isFile() && !stats.isDirectory();
}

export function isNetworkName(file: string): boolean {
  return /\.(s\d+p|ts|cti|citi|mdf|mdif)$/i.test(file);
}

export function isPlanName(file: string): boolean {
  return /\.ya?ml$/i.test(file);
}

/** For a check before slow work, such as a capture; `writeAtomically` checks again. */
export function refuseExisting(file: string): void {
  if (fs.existsSync(file) && !isStream(file)) {
    throw new VnaCompareError(
      'file',
      `${file}: it already exists. Choose another name, or pass --force to replace it.`,
    );
  }
}

/**
 * Writes the whole file or nothing, makes its folder, and returns once it is on the disk. A pipe is written to.
 * An existing file is refused unless `replace` is set, and is then kept in `superseded`.
 * `isExtended` says that the new content holds all of the old, so that there is nothing to keep.
 */
export function writeAtomically(
  file: string,
  content: Content,
  { replace, isExtended }: { readonly replace: boolean; readonly isExtended?: boolean },
): void {
  if (isStream(file)) return onFile(file, 'write', () => writeToStream(file, content));
  const folder = path.dirname(file);
  const temporary = path.join(folder, `.${randomBytes(8).toString('hex')}.tmp`);
  onFile(file, 'write', () => {
    fs.mkdirSync(folder, { recursive: true });
    const descriptor = retrying(() => fs.openSync(temporary, 'wx'));
    try {
      try {
        writePieces(descriptor, content);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
      if (replace) swapIn(temporary, file, !isExtended && differs(file, temporary));
      else moveToNewName(temporary, file);
    } finally {
      discard(temporary);
    }
    syncFolder(folder);
  });
}

/** For a scratch file of our own. One that cannot be removed does no harm, and is no reason to fail. */
export function discard(file: string): void {
  try {
    retrying(() => fs.rmSync(file, { force: true }));
  } catch {
    // It stays.
  }
}

/** Whether `old` holds anything that would be lost if `fresh` took its place. */
function differs(old: string, fresh: string): boolean {
  const stats = fs.statSync(old, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return false;
  if (stats.size !== fs.statSync(fresh).size) return true;
  return retrying(() => !fs.readFileSync(old).equals(fs.readFileSync(fresh)));
}

/** The name holds the old file or the new one at every moment. */
function swapIn(temporary: string, file: string, keepsOld: boolean): void {
  const copy = keepsOld ? supersededName(file) : null;
  if (copy) retrying(() => fs.copyFileSync(file, copy, fs.constants.COPYFILE_EXCL));
  try {
    retrying(() => fs.renameSync(temporary, file));
  } catch (error) {
    if (copy) discard(copy);
    throw error;
  }
}

export const SUPERSEDED = 'superseded';

/** A free name that says when the file was written, such as `superseded/report.2026-03-01T09-30-00Z.html`. */
function supersededName(file: string): string {
  const { dir, name, ext } = path.parse(file);
  const folder = path.join(dir, SUPERSEDED);
  fs.mkdirSync(folder, { recursive: true });
  const time = fs.statSync(file).mtime.toISOString().slice(0, 19).replaceAll(':', '-');
  for (let count = 1; ; count++) {
    const free = path.join(folder, `${name}.${time}Z${count > 1 ? `~${count}` : ''}${ext}`);
    if (!fs.existsSync(free)) return free;
  }
}

export function moveAside(file: string): void {
  onFile(file, 'write', () => {
    const to = supersededName(file);
    retrying(() => fs.renameSync(file, to));
  });
}

function writePieces(descriptor: number, content: Content): void {
  const isWhole = typeof content === 'string' || content instanceof Uint8Array;
  for (const piece of isWhole ? [content] : content) fs.writeFileSync(descriptor, piece);
}

function writeToStream(file: string, content: Content): void {
  // Where a program has started us, these are sockets, which cannot be opened by name.
  const own = { '/dev/stdout': process.stdout, '/dev/stderr': process.stderr }[file];
  if (own)
    return void own.write(
      typeof content === 'string' || content instanceof Uint8Array
        ? content
        : [...content].join(''),
    );
  const descriptor = fs.openSync(file, 'a');
  try {
    writePieces(descriptor, content);
  } finally {
    fs.closeSync(descriptor);
  }
}

function moveToNewName(from: string, to: string): void {
  try {
    // Unlike a rename, a link fails if another process has taken the name meanwhile.
    fs.linkSync(from, to);
  } catch {
    // Either the name is taken, or the disk has no hard links (FAT, some network shares).
    refuseExisting(to);
    retrying(() => fs.renameSync(from, to));
  }
}

function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, 'r');
    fs.fsyncSync(descriptor);
  } catch {
    // Windows and some network shares cannot sync a folder; the file itself is synced.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** None if the folder cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}
