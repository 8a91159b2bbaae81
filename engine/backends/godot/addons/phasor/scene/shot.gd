@tool
extends RefCounted
## What one viewport's frame is to look like. The main thread makes it, and the render thread then only reads it.

## The inspector's radii are in pixels of a picture this tall, so the look does not depend on the window's size.
const REFERENCE_HEIGHT: float = 1080.0
const LARGEST_RADIUS: float = 256.0
## That of 35 mm film, as Godot's physical camera has it.
const SENSOR_HEIGHT_MM: float = 24.0

## Named as in phasor_dof.
var numbers: Dictionary[String, float] = {}
var quality: int
var kernel: PackedFloat64Array
## In linear floats of red, green and blue. It may be null.
var aperture: Image
var has_sheet: bool
var has_alpha: bool
## The place in the world to focus on, if there is one.
var follows: bool = false
var subject: Vector3
## Whether `numbers` has an f-stop. A focal length of zero then follows from the field of view.
var has_lens: bool = false
var focal_length: float = 0.0


## Completes the numbers with what depends on the camera and on the picture's size.
func numbers_for(camera: Transform3D, projection: Projection, size: Vector2i) -> Dictionary[String, float]:
	var all: Dictionary[String, float] = numbers.duplicate()
	var scale: float = size.y / REFERENCE_HEIGHT
	all["infinity_radius"] *= scale
	for limit: String in ["near_limit", "far_limit"]:
		all[limit] = minf(all[limit] * scale, LARGEST_RADIUS)

	var is_perspective: bool = projection.w.w == 0.0
	var length: float = focal_length
	if length == 0.0:
		length = SENSOR_HEIGHT_MM / 2.0 * absf(projection.y.y) if is_perspective else 50.0
	if has_lens:
		all["lens.focal_length_mm"] = length
		if is_perspective:
			all["lens.sensor_width_mm"] = 2.0 * length / absf(projection.x.x)
	if follows:
		# A subject may pass the camera, and no lens focuses nearer than about twice its length.
		var nearest: float = 2.0 * length / 1000.0 / all.get("lens.metres_per_unit", 1.0)
		all["focus"] = maxf((camera.origin - subject).dot(camera.basis.z.normalized()), nearest)
	if has_sheet:
		# A material that writes no depth has the sky's. It would vanish there, if the sky were infinitely far.
		all["sky_depth"] = -1.0
	return all
