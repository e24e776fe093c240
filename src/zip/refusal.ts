import { UserError } from "../support/errors.ts";

export type RefusalCode =
  | "empty"
  | "not-zip"
  | "password-protected"
  | "damaged"
  | "unknown-method"
  | "stray-bytes"
  | "unsafe-name"
  | "over-limit"
  | "failed";

/** Says why some bytes cannot be read or rewritten safely. */
export class Refusal extends UserError {
  readonly code: RefusalCode;

  constructor(code: RefusalCode, message: string) {
    super(message);
    this.code = code;
  }

  /** False for input that never claimed to be a document, which deserves no warning. */
  get isNoteworthy(): boolean {
    return this.code !== "empty" && this.code !== "not-zip";
  }
}

export function damaged(detail: string): Refusal {
  return new Refusal("damaged", `damaged zip (${detail})`);
}

export function passwordProtected(): Refusal {
  return new Refusal("password-protected", "password-protected");
}

export function strayBytes(where: string): Refusal {
  return new Refusal("stray-bytes", `extra bytes ${where}`);
}

/** Gives a refusal as a value, for callers to whom it is an ordinary outcome. */
export function orRefusal<T>(action: () => T): T | Refusal {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
