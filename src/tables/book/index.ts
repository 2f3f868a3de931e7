export { BOOK } from "./columns";
export type { BookReading } from "./entry";
export { readBook } from "./read";
