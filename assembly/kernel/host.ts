// What the kernel, which sees only integers, asks of TypeScript. Each may throw; the host then calls `interrupt`.

/** Evaluates a call on the terms at `inputs`. Writes the result rows to `reserveResults`, and returns their number. */
export declare function call(id: u32, inputs: usize): u32;

/** Which of two constants stands for both from now on: a Keep. */
export declare function choose(first: u32, second: u32): i32;

export declare function isHelper(predicate: u32): bool;

/** Throws: an operation on sets met this term. */
export declare function notASet(term: u32): void;
