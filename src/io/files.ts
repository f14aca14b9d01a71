import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { messageOf, VnaCompareError } from '../network/errors.js';

export type Content = string | Uint8Array | Iterable<string>;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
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
      const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;
      throw new VnaCompareError(
        'limit',
        `${file}: its ${megabytes(stats.size)} are over the limit of ${megabytes(maxBytes)}.`,
      );
    }
    const fits = scratch && stats.isFile() && stats.size < scratch.length;
    return (fits && readInto(file, scratch)) || fs.readFileSync(file);
  });
}

/** Null if the file has meanwhile outgrown the buffer. */
function readInto(file: string, buffer: Uint8Array): Uint8Array | null {
  const descriptor = fs.openSync(file, 'r');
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
    const [head, descriptor] = [Buffer.alloc(HEAD_BYTES), fs.openSync(file, 'r')];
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
 * Writes the whole file or nothing, makes its folder, and returns once it is on the disk.
 * An existing file is kept unless `replace` is set. A pipe is written to.
 */
export function writeAtomically(
  file: string,
  content: Content,
  { replace }: { readonly replace: boolean },
): void {
  if (isStream(file)) return onFile(file, 'write', () => writeToStream(file, content));
  const folder = path.dirname(file);
  const temporary = path.join(folder, `.${randomBytes(8).toString('hex')}.tmp`);
  onFile(file, 'write', () => {
    fs.mkdirSync(folder, { recursive: true });
    const descriptor = fs.openSync(temporary, 'wx');
    try {
      try {
        writePieces(descriptor, content);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
      if (replace) fs.renameSync(temporary, file);
      else moveToNewName(temporary, file);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
    syncFolder(folder);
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
    fs.renameSync(from, to);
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
