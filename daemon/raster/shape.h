/* The things that an image is made of, and how each becomes pixels. */
#ifndef RASTER_SHAPE_H
#define RASTER_SHAPE_H

#include "raster/pixmap.h"
#include "render/dots.h"
#include "util/rectangle.h"

/* The positions along a ring run from 0, at its lower left, to this, at its lower right. */
#define RING_LENGTH 1000

/* A plot's heights are in this fraction of a pixel, down from the top of its box. */
#define PLOT_STEPS_PER_PIXEL 16
#define PLOT_GAP (-1)

enum shape_kind {
	SHAPE_BOX,   /* with round corners, unless the radius is 0 */
	SHAPE_RING,  /* a part of three quarters of a circle, with round ends; the box is square */
	SHAPE_MASK,  /* data has a byte of coverage for each pixel of the box */
	SHAPE_DOTS,  /* a cell, whose dots are squares that fill the box's height */
	SHAPE_PLOT,  /* a line over a tinted area; data has an int32_t height for each column */
	SHAPE_PHOTO, /* data is as raster/photo.h describes, and is scaled to the box */
	SHAPE_KIND_COUNT,
};

struct shape {
	enum shape_kind kind;
	uint32_t colour; /* 0xRRGGBB */
	struct rectangle box;
	union {
		dots picture;
		int radius;
		bool is_silhouette; /* a photo is then drawn all in the colour */
		struct {
			int16_t thickness, from, to;
		} ring;
		struct {
			int thickness, origin; /* the area reaches from the line to this height */
		} plot;
	};
	struct pixmap *data;	  /* or NULL */
	struct rectangle visible; /* the part of the box that shows; set by the image */
};

/* Pixels that are being worked out: area.width of them for each row of the area. */
struct surface {
	uint32_t *pixels;
	struct rectangle area;
};

/* Draws the shape over what the surface has. */
void shape_draw(const struct shape *shape, const struct surface *surface);

bool shape_equal(const struct shape *a, const struct shape *b);

/*
 * Whether the shapes are equal, or differ only in where a ring ends. If so, `change` gets an area
 * that covers every pixel in which they differ, which is empty if they are equal.
 */
bool shape_similar(const struct shape *a, const struct shape *b, struct rectangle *change);

/* Returns the colour that is so many 255ths of the way from one to the other. */
static inline uint32_t colour_blend(uint32_t under, uint32_t over, unsigned alpha)
{
	unsigned share = alpha + (alpha >> 7), rest = 256 - share;

	return (((under & 0xff00ff) * rest + (over & 0xff00ff) * share) >> 8 & 0xff00ff) |
	       (((under & 0xff00) * rest + (over & 0xff00) * share) >> 8 & 0xff00);
}

#endif
