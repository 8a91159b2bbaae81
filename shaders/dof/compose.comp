#version 450
#extension GL_GOOGLE_include_directive : require
// Composes the screen tiles that the second sheet does not touch.
#include "composing.glsl"
