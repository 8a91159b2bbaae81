#version 450
#extension GL_GOOGLE_include_directive : require
// Blurs the layers at high quality, or with alpha. Each takes more registers, so an invocation makes fewer texels.
#define REACH MAX_REACH
#define RUN 4
#define DROP 2
#include "blurring.glsl"
