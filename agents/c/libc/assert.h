/* <assert.h> for WebAssembly agents: a failed assertion is the cause of the agent's failure. */
#undef assert

__attribute__((import_module("wanet"), import_name("wanet_assert_failed"), noreturn)) void wanet_assert_failed(
    const char *condition, const char *file, int line);

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : wanet_assert_failed(#condition, __FILE_NAME__, __LINE__))
#endif

#define static_assert _Static_assert
