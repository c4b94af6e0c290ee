// Preloaded under the leak sanitizer. Once the OpenGL driver is unloaded, what its globals held looks
// leaked, with a stack that no suppression can name.
extern "C" int dlclose(void* /*library*/) { return 0; }
