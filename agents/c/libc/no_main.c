/* clang gives main(int, char **) this name. Asking the linker for it would otherwise pull in the C library's, which
 * needs a main(void). Where firmware has none of its own, this one is exported under a name that wanet ignores. */
__attribute__((weak, export_name("wanet_no_main"))) int __main_argc_argv(int argc, char **argv) {
  return (void)argc, (void)argv, 0;
}
