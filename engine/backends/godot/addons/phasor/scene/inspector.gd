@tool
extends RefCounted
## How the inspector shows the properties that a [PhasorLens] and a [PhasorDepthOfField] share.

const Files := preload("files.gd")
## A compositor effect has these, and Phasor sets them itself.
const DECIDED: Array[String] = [
	"effect_callback_type", "access_resolved_color", "access_resolved_depth", "needs_motion_vectors",
	"needs_normal_roughness", "needs_separate_specular",
]


## For `_validate_property`. `own_look` is the name of a lens that is none of the looks.
static func arrange(settings: Object, property: Dictionary, own_look: String) -> void:
	var name: String = property.name
	if name == "look":
		property.hint = PROPERTY_HINT_ENUM
		property.hint_string = ",".join(Files.look_names() + PackedStringArray([own_look]))
	if name in ["look", "load_from_file"]:
		property.usage &= ~PROPERTY_USAGE_STORAGE
	elif name in DECIDED:
		property.usage = PROPERTY_USAGE_NONE
	elif not is_in_use(settings, name):
		property.usage &= ~PROPERTY_USAGE_EDITOR


## Whether a property does anything in the modes that are chosen.
static func is_in_use(settings: Object, name: String) -> bool:
	var source: PhasorSettings.BlurFrom = settings.get(&"blur_from")
	var focusing: PhasorSettings.FocusMode = settings.get(&"focus_mode")
	var has_focus: bool = source != PhasorSettings.BlurFrom.RANGES
	match name:
		"focus_mode", "tilt":
			return has_focus
		"focus_distance":
			if focusing == PhasorSettings.FocusMode.AUTOMATIC:
				return source == PhasorSettings.BlurFrom.RADIUS and settings.get(&"tuned_focus") <= 0.0
			var follows: bool = focusing == PhasorSettings.FocusMode.NODE and settings.get(&"focus_node") != NodePath()
			return has_focus and source != PhasorSettings.BlurFrom.PHYSICAL_CAMERA and not follows
		"focus_node", "focus_offset":
			return has_focus and focusing == PhasorSettings.FocusMode.NODE
		"autofocus_point", "autofocus_time":
			return has_focus and focusing == PhasorSettings.FocusMode.AUTOMATIC
		"horizon_radius", "tuned_focus":
			return source == PhasorSettings.BlurFrom.RADIUS
		"f_stop", "focal_length":
			return source == PhasorSettings.BlurFrom.F_STOP
		"metres_per_unit":
			return has_focus and source != PhasorSettings.BlurFrom.RADIUS
		"sharp_from", "sharp_to", "near_ramp", "far_ramp":
			return not has_focus
	return true


static func stored_properties(settings: Object) -> PackedStringArray:
	const STORED: int = PROPERTY_USAGE_SCRIPT_VARIABLE | PROPERTY_USAGE_STORAGE
	var names := PackedStringArray()
	for property: Dictionary in settings.get_property_list():
		if property.usage & STORED == STORED:
			names.append(str(property.name))
	return names
