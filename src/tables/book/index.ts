export { BOOK } from "./columns";
export { type BookReading, readBook } from "./read";
