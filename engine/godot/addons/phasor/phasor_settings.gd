@tool
@abstract
class_name PhasorSettings
extends CompositorEffect
## The settings of [PhasorDepthOfField]. Any of them may be animated.
##
## Radii are in pixels of a picture that is 1080 pixels tall, and scale with the viewport.

enum Quality { LOW, MEDIUM, HIGH }
enum FocusMode {
	DISTANCE,  ## On [member focus_distance], or on that of a physical camera.
	NODE,  ## On [member focus_node].
	AUTOMATIC,  ## On what lies under [member autofocus_point].
}
enum BlurFrom {
	RADIUS,  ## From [member horizon_radius].
	F_STOP,  ## From a thin lens with [member f_stop].
	PHYSICAL_CAMERA,  ## From the [CameraAttributesPhysical] of the camera or the world, whose own blur is then held off.
	RANGES,  ## From a sharp range of distances, with a ramp on each side.
}

const _Files := preload("scene/files.gd")
const _OWN_LOOK: String = "your own"

## Trades time for sharper edges. The amount of blur is the same at every quality.
@export var quality: Quality = Quality.MEDIUM
## A lens to start from. Choosing one sets the aperture, the tilt and both strengths.
@export var look: String = "plain":
	get = _get_look, set = _set_look
## Choose a settings file or a kernel file that the Phasor demo has saved, and its values are copied here.
@export_file_path("*.json") var load_from_file: String = "":
	set(path):
		if not path.is_empty():
			load_file(path)
## Blurs glass and particles by their own depth, and not by that of what is behind them. Their materials must blend by
## mixing or by premultiplied alpha, with Depth Draw Mode set to Always.
@export var separate_transparency: bool = false

@export_group("Focus")
## What decides the distance that is sharp.
@export var focus_mode: FocusMode = FocusMode.DISTANCE
## The distance that is sharp, along the view axis. With automatic focus, the aperture is sized for this distance.
@export_range(0.05, 200.0, 0.01, "exp", "or_greater", "suffix:m") var focus_distance: float = 5.0
## The node to keep sharp. While it is missing, [member focus_distance] is used.
@export_node_path("Node3D") var focus_node: NodePath
## Where automatic focus looks, from 0 to 1 rightwards and downwards.
@export_custom(PROPERTY_HINT_RANGE, "0,1,0.01") var autofocus_point := Vector2(0.5, 0.5)
## How long automatic focus takes to go two thirds of the way.
@export_range(0.0, 5.0, 0.01, "or_greater", "suffix:s") var autofocus_time: float = 0.2
## Tilt-shift: above 0, the plane of focus comes nearer on the right, or at the bottom.
@export_custom(PROPERTY_HINT_RANGE, "-10,10,0.01") var tilt := Vector2.ZERO

@export_group("Lens")
## What decides the amount of blur.
@export var blur_from: BlurFrom = BlurFrom.RADIUS
## The radius of the blur of what is infinitely far.
@export_range(0.0, 128.0, 0.1, "or_greater", "suffix:px") var horizon_radius: float = 14.0
## The aperture: a lower number blurs more.
@export_range(0.5, 32.0, 0.01, "exp", "or_less") var f_stop: float = 1.4
## A longer lens blurs more. It leaves the field of view alone, and at 0 it follows from that.
@export_range(0.0, 400.0, 0.1, "or_greater", "suffix:mm") var focal_length: float = 0.0
## The scene's scale, for the lens: 0.01 if a unit is a centimetre.
@export_range(0.001, 10.0, 0.001, "exp", "or_greater", "suffix:m") var metres_per_unit: float = 1.0
@export_subgroup("Ranges")
## Where the sharp range starts.
@export_range(0.0, 200.0, 0.01, "or_greater", "suffix:m") var sharp_from: float = 5.0
## Where the sharp range ends.
@export_range(0.0, 200.0, 0.01, "or_greater", "suffix:m") var sharp_to: float = 15.0
## The distance over which the foreground's blur reaches [member near_limit].
@export_range(0.0, 200.0, 0.01, "or_greater", "suffix:m") var near_ramp: float = 4.0
## The distance over which the background's blur reaches [member far_limit].
@export_range(0.0, 200.0, 0.01, "or_greater", "suffix:m") var far_ramp: float = 30.0

@export_group("Near and Far")
## Scales the blur of what is in front of the focus.
@export_range(0.0, 4.0, 0.01, "or_greater") var near_strength: float = 1.0
## Scales the blur of what is behind the focus.
@export_range(0.0, 4.0, 0.01, "or_greater") var far_strength: float = 1.0
## The largest radius in front of the focus.
@export_range(0.0, 256.0, 0.1, "suffix:px") var near_limit: float = 128.0
## The largest radius behind the focus.
@export_range(0.0, 256.0, 0.1, "suffix:px") var far_limit: float = 128.0

@export_group("Aperture")
## Highlights take the shape of 3 to 16 blades. With fewer, they are round.
@export_range(0, 16) var blades: int = 0
## Turns the blades and the texture clockwise. At 0, a corner points up.
@export_range(-180.0, 180.0, 0.1, "or_greater", "or_less", "degrees") var blade_rotation: float = 0.0
## Bends the blades, from straight at 0 to round at 1.
@export_range(0.0, 1.0, 0.01) var blade_curve: float = 0.0
## A picture for the highlights to show: a shape or a photographed disc, light on dark.
@export var aperture_texture: Texture2D
## The lens's barrel clips highlights towards the corners. At 1, those in the corners are half as wide.
@export_range(0.0, 1.0, 0.01) var cats_eye: float = 0.0
## Above 0, rims are green behind the focus and magenta in front. Below 0, it is the other way round.
@export_range(-1.0, 1.0, 0.01) var fringe: float = 0.0
## An anamorphic lens: highlights are this many times as tall as wide.
@export_range(0.25, 4.0, 0.01) var squeeze: float = 1.0
## The highlights' profile, as envelope, frequency, cos and sin for each component. Empty gives clean discs. Fill it
## with a look, or from a kernel file.
@export var kernel := PackedFloat64Array()

@export_group("Highlights")
## For lights that are no brighter than white: blurred, they gain up to this many times their brightness.
@export_range(0.0, 32.0, 0.1, "or_greater") var highlight_boost: float = 0.0
## The brightness at which that gain starts.
@export_range(0.0, 0.999, 0.001) var highlight_threshold: float = 0.99


## Copies the values of a settings file or a kernel file that the Phasor demo has saved. If the file is bad, this warns,
## changes nothing and returns false.
func load_file(path: String) -> bool:
	var files := _Files.new()
	files.read_file(path)
	return _adopt(files, path + " was not loaded: ")


func _validate_property(property: Dictionary) -> void:
	match property.name:
		"look":
			property.usage = PROPERTY_USAGE_EDITOR
			property.hint = PROPERTY_HINT_ENUM
			property.hint_string = ",".join(_Files.look_names() + PackedStringArray([_OWN_LOOK]))
		"load_from_file":
			property.usage = PROPERTY_USAGE_EDITOR
		# The effect decides these itself.
		"effect_callback_type", "access_resolved_color", "access_resolved_depth", "needs_motion_vectors", \
		"needs_normal_roughness", "needs_separate_specular":
			property.usage = PROPERTY_USAGE_NONE


func _adopt(files: _Files, if_bad: String) -> bool:
	if not files.fault.is_empty():
		push_warning("Phasor: ", if_bad, files.fault, ".")
		return false
	for path: String in files.values:
		set_indexed(path, files.values[path])
	return true


func _get_look() -> String:
	for name: String in _Files.look_names():
		var files := _Files.new()
		files.read_look(name)
		if files.values.keys().all(func(path: String) -> bool: return get_indexed(path) == files.values[path]):
			return name
	return _OWN_LOOK


func _set_look(name: String) -> void:
	if name != _OWN_LOOK:
		var files := _Files.new()
		files.read_look(name)
		_adopt(files, "")
