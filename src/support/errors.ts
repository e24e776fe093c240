import { getSystemErrorMap } from "node:util";

/** A failure whose message is fit for the user: it names the file, the cause and the way out. */
export class UserError extends Error {}

export const IN_USE = "open in another program; close the document and try again";

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** The cause in plain words, without Node's error code and system call. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (errorCode(error) === "EBUSY") return `it is ${IN_USE}`;
  const errno = "errno" in error && "syscall" in error ? Number(error.errno) : 0;
  return (errno < 0 ? getSystemErrorMap().get(errno)?.[1] : undefined) ?? error.message;
}

/** Runs `action`, and puts `subject` in front of the message of any failure. */
export function about<T>(subject: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new UserError(`${subject}: ${describeError(error)}`, { cause: error });
  }
}
