#version 450
// Does nothing, and so compiles at once.
void main() {}
