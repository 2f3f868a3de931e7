export const CANCELLED = "The calculation was cancelled. Enter the formula again to run it.";

/** Excel shows the message of this kind of error alone. */
export const valueError = (message: string): CustomFunctions.Error =>
  new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, message);
