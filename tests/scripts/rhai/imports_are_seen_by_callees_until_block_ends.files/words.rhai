export const HELLO = "hello";
