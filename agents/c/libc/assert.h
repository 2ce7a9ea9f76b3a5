/* <assert.h> for WebAssembly: a failed assertion is the cause of the node's failure. */
#undef assert

#ifdef __cplusplus
extern "C"
#endif
__attribute__((import_module("wanet"), import_name("wanet_assert_failed"), noreturn)) void wanet_assert_failed(
    const char *condition, const char *file, int line);

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : wanet_assert_failed(#condition, __FILE_NAME__, __LINE__))
#endif

#ifndef __cplusplus
#define static_assert _Static_assert
#endif
