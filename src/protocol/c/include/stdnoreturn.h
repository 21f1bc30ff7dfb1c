#if !defined noreturn && !defined __cplusplus
#define noreturn _Noreturn
#endif
