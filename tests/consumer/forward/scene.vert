#version 450
// Two squares, each with a colour and a distance: an orange one in focus, slightly turned, and a small white one far away.
layout(push_constant) uniform Camera { mat4 projection; };
layout(location = 0) out vec3 colour;

void main() {
    vec2 corner = vec2(0x32 >> gl_VertexIndex & 1, 0x2c >> gl_VertexIndex & 1) * 2 - 1;
    bool near = gl_InstanceIndex == 0;
    vec3 place = near ? vec3(0.4 * mat2(1, 0.1, -0.1, 1) * corner - vec2(0.9, 0), -2) : vec3(corner + vec2(20, 0), -40);
    colour = near ? vec3(0.8, 0.2, 0.05) : vec3(1);
    gl_Position = projection * vec4(place, 1);
}
