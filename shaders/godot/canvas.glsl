// The canvas is what Godot's transparent pass draws on while a sheet is wanted: the opaque scene, with a large alpha A.
//
// Mixing takes that alpha to 1 + (A - 1) t, where t is the share of the light behind that gets through. Adding puts up
// to 1 on it for each layer, which would pass for opacity, and is lost beside a large A. The canvas's colour C becomes
// the sheet's light plus t C. Whatever falls short of t C has been multiplied or subtracted.

// Eight samples of it still add up to a number that a half can hold.
const float CANVAS_ALPHA = 4096;
// The canvas is no brighter, or a lamp's rounding errors would show in the smoke before it.
const float BRIGHTEST_CANVAS = 16;

vec3 canvas_colour(vec3 opaque) {
    return min(opaque, BRIGHTEST_CANVAS);
}
