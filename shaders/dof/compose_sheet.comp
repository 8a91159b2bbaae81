#version 450
#extension GL_GOOGLE_include_directive : require
// Composes the screen tiles that the second sheet touches. Only these bind the caller's depth and sheet.
#define HAS_SHEET
#include "composing.glsl"
