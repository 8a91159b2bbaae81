@tool
extends RefCounted
## The part of the effect that lives on the main thread. It makes a shot for each viewport.

const Aperture := preload("aperture.gd")
const OwnBlur := preload("own_blur.gd")
const Shot := preload("shot.gd")
const Watcher := preload("watcher.gd")
## These count only in the mode that has them, so that a value left over from another does no harm.
const RANGE_NUMBERS: Array[String] = ["sharp_from", "sharp_to", "near_ramp", "far_ramp"]
## As in phasor_mode.
const MODE_ARTIST: int = 1

## What the last call found amiss in the scene.
var remarks := PackedStringArray()

var _watcher: Watcher
var _aperture := Aperture.new()
var _own_blur := OwnBlur.new()


func _init(tree: SceneTree) -> void:
	_watcher = Watcher.new(tree)


## By each viewport's render target. There are none while the effect is disabled.
func direct(settings: PhasorSettings) -> Dictionary[RID, Shot]:
	remarks.clear()
	var shots: Dictionary[RID, Shot] = {}
	var stood_in_for: Array[CameraAttributesPhysical] = []
	var uses: Dictionary[RID, Watcher.Use] = {}
	if settings.enabled:
		uses = _watcher.uses_of(settings)
	for key: RID in uses:
		var use: Watcher.Use = uses[key]
		var physical := use.attributes as CameraAttributesPhysical
		if settings.blur_from != PhasorSettings.BlurFrom.PHYSICAL_CAMERA:
			physical = null
		var remark_count: int = remarks.size()
		shots[key] = _shoot(settings, use.viewport)
		_set_lens(shots[key], settings, physical)
		_set_focus(shots[key], settings, use)
		if use.holder == null:
			remarks.resize(remark_count)
		elif physical != null:
			stood_in_for.append(physical)
		elif OwnBlur.is_on(use.attributes):
			remarks.append(
				"Godot's own depth of field is on as well. Turn it off in the camera's attributes, or if those are "
				+ "physical, set Blur From to Physical Camera"
			)
	_own_blur.hold_off(stood_in_for)
	return shots


func _shoot(settings: PhasorSettings, viewport: Viewport) -> Shot:
	var shot := Shot.new()
	for names: Array in PhasorSettings.NUMBERS.values():
		var property: String = names[0]
		var name: String = names[1]
		if not name.begins_with("lens.") and not RANGE_NUMBERS.has(name):
			shot.numbers[name] = settings.get_indexed(property)
	shot.numbers["quality"] = settings.quality
	shot.numbers["blades"] = settings.blades if settings.blades >= 3 else 0
	shot.numbers["delta_time"] = viewport.get_process_delta_time()
	shot.quality = settings.quality
	shot.kernel = settings.kernel.duplicate()
	shot.aperture = _aperture.image_of(settings.aperture_texture)
	shot.has_sheet = settings.separate_transparency
	shot.has_alpha = viewport.transparent_bg
	return shot


func _set_lens(shot: Shot, settings: PhasorSettings, physical: CameraAttributesPhysical) -> void:
	if settings.blur_from == PhasorSettings.BlurFrom.RANGES:
		shot.numbers["mode"] = MODE_ARTIST
		for name: String in RANGE_NUMBERS:
			shot.numbers[name] = settings.get(name)
	elif settings.blur_from != PhasorSettings.BlurFrom.RADIUS:
		shot.has_lens = true
		shot.focal_length = physical.frustum_focal_length if physical != null else settings.focal_length
		shot.numbers["lens.f_stop"] = physical.exposure_aperture if physical != null else settings.f_stop
		shot.numbers["lens.metres_per_unit"] = settings.metres_per_unit
		if physical != null:
			shot.numbers["focus"] = physical.frustum_focus_distance
		# The editor's own camera has no attributes, and that is no mistake.
		elif settings.blur_from == PhasorSettings.BlurFrom.PHYSICAL_CAMERA and not Engine.is_editor_hint():
			remarks.append("the camera has no CameraAttributesPhysical, so the effect's own f-stop and focus are used")


func _set_focus(shot: Shot, settings: PhasorSettings, use: Watcher.Use) -> void:
	shot.numbers["autofocus"] = float(settings.focus_mode == PhasorSettings.FocusMode.AUTOMATIC)
	if settings.focus_mode != PhasorSettings.FocusMode.NODE:
		return
	var subject: Node3D = _watcher.find_node(settings.focus_node, use)
	shot.follows = subject != null
	if shot.follows:
		shot.subject = subject.get_global_transform_interpolated().origin
	else:
		remarks.append("focus_node, \"%s\", is no Node3D in the scene, so focus_distance is used" % settings.focus_node)
