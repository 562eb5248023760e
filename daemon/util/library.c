#include "util/library.h"

#include <dlfcn.h>
#include <string.h>

int library_open(const char *file, const char *names, void *functions, struct failure *failure)
{
	void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
	char *pointers = functions;

	if (!library)
		return failure_set(failure, "%s", dlerror());
	for (const char *name = names; *name; name += strlen(name) + 1) {
		void *function = dlsym(library, name);

		if (!function)
			return failure_set(failure, "%s has no %s", file, name);
		pointers = mempcpy(pointers, &function, sizeof(function));
	}
	return 0;
}
