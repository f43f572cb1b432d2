// JSROOT's bundle defines this global, and ships no types for it.
declare const JSROOT: any;
