#version 450
#extension GL_GOOGLE_include_directive : require
// Marks where the sheet's layers have pixels, and meters its light. An invocation takes a cell.
#include "frame.glsl"
#include "cells.glsl"
#include "colour.glsl"
#include "marking.glsl"
#include "optics.glsl"
#include "focused.glsl"
#include "sheet.glsl"

layout(local_size_x = GROUP, local_size_y = GROUP) in;
layout(binding = CELLS, rgba32ui) uniform restrict writeonly uimage2DArray cells_image;

bool holds_any(ivec2 cell) {
    ivec2 first = ivec2(floor(place_on_sheet(cell * CELL)));
    ivec2 last = ivec2(ceil(place_on_sheet(cell * CELL + CELL - 1)));
    vec4 sum = vec4(0);
    for (int y = first.y; y <= last.y; ++y) {
        int x = first.x;
        do {
            sum += load_sheet_texel(ivec2(x, y)) + load_sheet_texel(ivec2(min(x + 1, last.x), y));
        } while ((x += 2) <= last.x);
    }
    return sum_of(sum) > 0;
}

void run() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(cell, cell_count()))
        return;
    Meter meter = EMPTY_METER;
    Contents contents = NO_CONTENTS;
    bool wanted = holds_any(cell);
    for (int i = 0; wanted && i < CELL * CELL; ++i) {
        ivec2 place = cell * CELL + ivec2(i % CELL, i / CELL);
        SheetPixel pixel = load_sheet(place);
        if (is_present(pixel) && is_inside(place, u.size)) {
            add_to_meter(meter, vec4(brightness(to_light(pixel.colour).rgb)), vec4(1, 0, 0, 0), vec4(pixel.radius));
            contents = with_pixels(contents, vec4(pixel.radius));
        }
    }
    Cell metered = read_meter(meter);
    // The frame's pixels have the weight of the area already. An empty cell is known by its far weight of zero.
    metered.metering.y = 0;
    count_store(true);
    imageStore(cells_image, cell_texel(cell, SHEET_PLANE), pack_cell(metered));
    if (contents.rungs != uvec2(0)) {
        mark_cell(cell, contents);
        set_marks_near(cell, focus_spread(contents.softest), findLSB(SCREEN_TILE), 0, screen_tile_count().x,
                       HOLDS_SHEET);
    }
    for (int level = CELL_LEVEL; is_defocused(contents) && level <= MAX_LEVEL; ++level)
        set_level_marks(cell, level, MARK_HAS_SHEET);
}
