// What a variant of compose.comp is for: a kind of tile, and the style of its lights.
#ifndef PHASOR_VARIANT_GLSL
#define PHASOR_VARIANT_GLSL
#include "../data/frame.glsl"

layout(constant_id = CONSTANT_TILES) const int KIND = TILE_UNCHANGED;
layout(constant_id = CONSTANT_IS_LIT) const bool IS_LIT = false;
layout(constant_id = CONSTANT_STYLE) const int STYLE = STYLE_CLEAN;
const int LIST = IS_LIT ? KIND + TILE_LIT : KIND;
const bool SCATTERS = KIND == TILE_SOFT || KIND == TILE_SHEET;
const bool HAS_FOCUS_LAYER = SCATTERS || KIND == TILE_SHARP;

#endif
