/* Steps through the sheets of the screens by key. */
#ifndef SCENE_PAGING_H
#define SCENE_PAGING_H

#include <stdbool.h>

struct scene;

/*
 * Shows the next or the previous sheet. Past the first display's last sheet comes the first of the
 * next screen, and before its first the last of the previous one. There must be a current screen.
 */
void paging_step(struct scene *scene, bool forward);

#endif
