@tool
extends RefCounted
## The part of the effect that lives on the main thread. It makes a shot for each camera.

const Aperture := preload("aperture.gd")
const OwnBlur := preload("own_blur.gd")
const Shot := preload("shot.gd")
const Watcher := preload("watcher.gd")
## These count only in the mode that has them, so that a value left over from another does no harm.
const RANGE_NUMBERS: Array[String] = ["sharp_from", "sharp_to", "near_ramp", "far_ramp"]
## As in phasor_mode.
const MODE_ARTIST: int = 1

## What the last call found amiss, by what each is about.
var remarks: Dictionary[String, String] = {}

var _watcher: Watcher
var _aperture := Aperture.new()
var _own_blur := OwnBlur.new()
var _last_microseconds: int = Time.get_ticks_usec()


func _init(watcher: Watcher) -> void:
	_watcher = watcher


## `holders` has the cameras, each with the node that a focus_node's path starts from.
func direct(settings: PhasorSettings, holders: Dictionary[Camera3D, Node]) -> Array[Shot]:
	remarks.clear()
	var seconds: float = _seconds_since_last_frame()
	var shots: Array[Shot] = []
	var stood_in_for: Array[CameraAttributesPhysical] = []
	for camera: Camera3D in holders:
		var attributes: CameraAttributes = camera.attributes
		if attributes == null:
			attributes = camera.get_viewport().find_world_3d().camera_attributes
		var physical := attributes as CameraAttributesPhysical
		if settings.blur_from != PhasorSettings.BlurFrom.PHYSICAL_CAMERA:
			physical = null
		var shot: Shot = _shoot(settings)
		shot.numbers["delta_time"] = seconds
		shot.look_through(camera, attributes, _watcher.is_edited(camera))
		_set_lens(shot, settings, physical)
		_set_focus(shot, settings, holders[camera])
		shots.append(shot)
		if physical != null:
			stood_in_for.append(physical)
		elif OwnBlur.is_on(attributes):
			remarks["own blur"] = (
				"Godot's own depth of field is on as well. Turn it off in the camera's attributes, or if those are "
				+ "physical, set Blur From to Physical Camera"
			)
	_own_blur.hold_off(stood_in_for)
	return shots


## The autofocus belongs to the camera, so the game's time scale does not slow it. It still follows Godot's clock, which
## has fixed steps while a movie is written.
func _seconds_since_last_frame() -> float:
	var passed: int = Time.get_ticks_usec() - _last_microseconds
	_last_microseconds += passed
	return _watcher.tree.root.get_process_delta_time() / Engine.time_scale if Engine.time_scale > 0.0 else passed / 1e6


func _shoot(settings: PhasorSettings) -> Shot:
	var shot := Shot.new()
	for key: String in PhasorSettings.NUMBERS:
		var name: String = PhasorSettings.NUMBERS[key][1]
		if not name.begins_with("lens.") and not RANGE_NUMBERS.has(name):
			shot.numbers[name] = _number(settings, key)
	shot.numbers["quality"] = settings.quality
	shot.numbers["blades"] = shot.numbers["blades"] if settings.blades >= 3 else 0.0
	shot.quality = settings.quality
	shot.kernel = settings.kernel.duplicate()
	shot.aperture = _aperture.image_of(settings.aperture_texture)
	shot.has_sheet = settings.separate_transparency
	shot.sharp_within = settings.sharp_within
	return shot


## A number by its key. An animation's curve may overshoot, so one that is out of range is taken at the nearest end.
func _number(settings: PhasorSettings, key: String) -> float:
	var row: Array = PhasorSettings.NUMBERS[key]
	var property: String = row[0]
	var given: float = settings.get_indexed(property)
	var least: float = row[2]
	# The library's limits of a radius are for the viewport's pixels.
	var most: float = INF if Shot.RADII.has(key) else row[3]
	var used: float = least if is_nan(given) else clampf(given, least, most)
	if used != given:
		var shown: String = property.replace(":", ".")
		remarks[property] = "%s is %s, which is out of range, so %s is used" % [shown, given, String.num_scientific(used)]
	return used


func _set_lens(shot: Shot, settings: PhasorSettings, physical: CameraAttributesPhysical) -> void:
	if settings.blur_from == PhasorSettings.BlurFrom.RANGES:
		shot.numbers["mode"] = MODE_ARTIST
		for name: String in RANGE_NUMBERS:
			shot.numbers[name] = _number(settings, name)
	elif settings.blur_from == PhasorSettings.BlurFrom.RADIUS:
		shot.tuned_focus = settings.tuned_focus
	else:
		shot.has_lens = true
		shot.focal_length = physical.frustum_focal_length if physical != null else _number(settings, "focal_length")
		shot.numbers["lens.f_stop"] = physical.exposure_aperture if physical != null else _number(settings, "f_stop")
		shot.numbers["lens.metres_per_unit"] = _number(settings, "metres_per_unit")
		if physical != null:
			shot.numbers["focus"] = physical.frustum_focus_distance
		# The editor's own camera has no attributes, and that is no mistake.
		elif settings.blur_from == PhasorSettings.BlurFrom.PHYSICAL_CAMERA and not Engine.is_editor_hint():
			remarks["attributes"] = "the camera has no CameraAttributesPhysical, so f_stop and focus_distance are used"


func _set_focus(shot: Shot, settings: PhasorSettings, holder: Node) -> void:
	shot.numbers["autofocus"] = float(settings.focus_mode == PhasorSettings.FocusMode.AUTOMATIC)
	if settings.focus_mode != PhasorSettings.FocusMode.NODE or settings.blur_from == PhasorSettings.BlurFrom.RANGES:
		return
	var subject: Node3D = _find_node(settings.focus_node, holder)
	shot.follows = subject != null
	if shot.follows:
		shot.subject = subject.get_global_transform_interpolated() * settings.focus_offset
	else:
		remarks["focus_node"] = (
			"focus_node, \"%s\", is no Node3D in the scene, so focus_distance is used" % settings.focus_node
		)


## The inspector gives a path from the holder. One from the scene's root works too.
func _find_node(path: NodePath, holder: Node) -> Node3D:
	for start: Node in [holder, _watcher.tree.edited_scene_root, _watcher.tree.current_scene]:
		if start != null and start.is_inside_tree() and start.has_node(path):
			return start.get_node(path) as Node3D
	return null
