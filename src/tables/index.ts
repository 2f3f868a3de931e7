// What worksheet functions and other tables are built from. A `Field` is one thing that the user typed, and its methods
// read it as a number, a time or a choice. Tables, arguments and options all hand out fields.
export { broadcast, readFilled, readMatrix, readScalar, readVector } from "./arguments";
export { readBook } from "./book";
export { CAPACITY, refuseAbove, refuseLargeResult } from "./capacity";
export { type Cell, isBlank } from "./cells";
export { tableKind } from "./columns";
export { readCorrelations } from "./correlations";
export type { Field } from "./field";
export { type Adding, readBookInputs, readMarketInputs, readPositionInputs, refuseMixedPosition } from "./inputs";
export { readKnock } from "./knocks";
export { readConvention, readMarket } from "./market";
export { choiceOption, flagOption, getOption, optional, readOptions, timeOption, underlyingOption } from "./options";
export type { Option, Options, OptionSpec } from "./options";
export { readPosition } from "./position";
export { readTable, type Row } from "./table";
export { readExercise, readOptionType } from "./terms";
export { readUnderlying, readUnderlyings, writeUnderlyings } from "./underlyings";
export { writeBook, writeGrid, writeReport, writeTable } from "./write";
