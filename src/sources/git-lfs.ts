import { FileText, type Place } from '../problems/place.js';
import type { Problem } from '../problems/problem.js';

const OPENING = 'version https://git-lfs.github.com/spec/';
const LONGEST_POINTER = 1024;

/** The start of a file, if that is the stand-in which git keeps for one in Git LFS. */
export function lfsPointerIn(path: string, bytes: Uint8Array): Place | undefined {
  if (bytes.length > LONGEST_POINTER || bytes[0] !== OPENING.charCodeAt(0)) return undefined;
  const text = Buffer.from(bytes).toString();
  return text.startsWith(OPENING) ? new FileText(path, text).at(0) : undefined;
}

export function lfsProblem(name: string, isAtRef: boolean, place: Place): Problem {
  return {
    code: 'read/lfs',
    message: `${name} is a Git LFS pointer, and not the content that it stands for.`,
    remedy: isAtRef
      ? 'oaspipe does not read Git LFS. Check that ref out in another folder, and name the file there.'
      : 'Run `git lfs pull`, or give actions/checkout `lfs: true`.',
    place,
  };
}
