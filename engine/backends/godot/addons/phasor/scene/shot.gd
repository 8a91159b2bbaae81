@tool
extends RefCounted
## What one camera's frame is to look like. The main thread makes it, and the render thread then only reads it.

## The inspector's radii are in pixels of a picture this tall, so the look does not depend on the window's size.
const REFERENCE_HEIGHT: float = 1080.0
## Their properties, by their names in phasor_dof.
const RADII: Dictionary[String, String] = {
	"infinity_radius": "horizon_radius", "near_limit": "near_limit", "far_limit": "far_limit",
}
const LARGEST_LIMIT: float = 256.0
const LARGEST_HORIZON: float = 1e6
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
var sharp_within: float
## What Godot clears the picture to, in linear light.
var clear_colour: Color
## The place in the world to focus on, if there is one.
var follows: bool = false
var subject: Vector3
## Whether `numbers` has an f-stop. A focal length of zero then follows from the field of view.
var has_lens: bool = false
var focal_length: float = 0.0
## Above zero, the focus at which the horizon has its radius.
var tuned_focus: float = 0.0

## The editor previews a camera through viewports of its own, so such a shot has none, and is known by its view.
var viewport: RID
var _place: Transform3D
var _projection: Projection


func look_through(camera: Camera3D, attributes: CameraAttributes, is_previewed: bool) -> void:
	if is_previewed:
		_place = camera.get_camera_transform()
		_projection = camera.get_camera_projection()
	else:
		viewport = camera.get_viewport().get_viewport_rid()
		has_alpha = camera.get_viewport().transparent_bg
	if has_sheet:
		var world: World3D = camera.get_viewport().find_world_3d()
		var environment: Environment = camera.environment if camera.environment != null else world.environment
		clear_colour = _clear_colour_of(environment if environment != null else world.fallback_environment, attributes)


func is_preview_of(view: RenderSceneData) -> bool:
	var projection: Projection = view.get_cam_projection()
	# The preview has another shape, and keeps either the camera's height or its width.
	var has_angle: bool = (
		is_equal_approx(absf(projection.y.y), _projection.y.y) or is_equal_approx(projection.x.x, _projection.x.x)
	)
	return has_angle and _place.is_equal_approx(view.get_cam_transform())


## Completes the numbers with what depends on the camera and on the picture's size.
func numbers_for(camera: Transform3D, projection: Projection, size: Vector2i) -> Dictionary[String, float]:
	var all: Dictionary[String, float] = numbers.duplicate()
	var is_perspective: bool = projection.w.w == 0.0
	var length: float = focal_length
	if length == 0.0:
		length = SENSOR_HEIGHT_MM / 2.0 * absf(projection.y.y) if is_perspective else 50.0
	var length_in_units: float = length / 1000.0 / all.get("lens.metres_per_unit", 1.0)
	if follows:
		# A subject may pass the camera, and few lenses focus nearer than twice their length.
		all["focus"] = maxf((camera.origin - subject).dot(camera.basis.z.normalized()), 2.0 * length_in_units)
	if has_lens:
		all["lens.focal_length_mm"] = length
		if is_perspective:
			all["lens.sensor_width_mm"] = 2.0 * length / absf(projection.x.x)
		# The autofocus keeps the aperture of this focus. And at its own length, a lens forms no image.
		all["focus"] = 1000.0 * length_in_units if all["autofocus"] else maxf(all["focus"], 1.01 * length_in_units)

	for name: String in RADII:
		all[name] *= size.y / REFERENCE_HEIGHT
	if tuned_focus > 0.0:
		all["infinity_radius"] *= tuned_focus / all["focus"]
	for name: String in RADII:
		all[name] = minf(all[name], LARGEST_HORIZON if name == "infinity_radius" else LARGEST_LIMIT)
	return all


static func _clear_colour_of(environment: Environment, attributes: CameraAttributes) -> Color:
	var colour: Color = RenderingServer.get_default_clear_color()
	if environment == null:
		return colour.srgb_to_linear()
	if environment.background_mode == Environment.BG_COLOR:
		colour = environment.background_color
	elif environment.background_mode != Environment.BG_CLEAR_COLOR:
		colour = Color.BLACK
	var exposure: float = attributes.exposure_multiplier if attributes != null else 1.0
	return (colour * environment.background_energy_multiplier * exposure).srgb_to_linear()
