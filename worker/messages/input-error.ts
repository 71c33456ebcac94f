export type InputErrorKind = 'invalid' | 'too-large' | 'not-found';

/** The one error for anything a caller can put right. Its message names the cause and what would work. */
export class InputError extends Error {
  /** Path of the offending field, such as `channel.re[1]`. */
  readonly field: string;
  readonly kind: InputErrorKind;
  /** The largest value of `field` that would fit, for a client that sizes its requests. */
  readonly maximum?: number;

  constructor(field: string, message: string, kind: InputErrorKind = 'invalid', maximum?: number) {
    super(message);
    this.name = 'InputError';
    this.field = field;
    this.kind = kind;
    this.maximum = maximum;
  }
}
