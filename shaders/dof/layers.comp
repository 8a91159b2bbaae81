#version 450
#extension GL_GOOGLE_include_directive : require
// Blurs the layers at low and medium quality.
#define REACH SHORT_REACH
#define RUN 8
#define DROP 4
#include "blurring.glsl"
