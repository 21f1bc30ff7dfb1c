// The imports, documented as `CoreImports` in ../exports.ts.
export declare function drain(): void;
export declare function wlanModel(): i32;
export declare function application(request: i32, argument: i32): i32;
export declare function exhausted(resource: i32): void;
export declare function forbidden(kind: i32): void;
export declare function locate(): i32;
