/* lcdctl sysinfo --once: reads each field, and prints it. */
#ifndef CLIENT_SYSINFO_ONCE_H
#define CLIENT_SYSINFO_ONCE_H

#include "client/sysinfo/sampler.h"

/* The machine must have reads_once. Returns whether all could be read. */
bool print_once(struct sampler *sampler);

#endif
