@tool
extends RefCounted
## Reads the looks, and the kernel and settings files that the demo saves, as values of the effect's properties.

const LOOKS: JSON = preload("../looks/looks.json")
const KERNELS: Dictionary[String, JSON] = {"ring": preload("../looks/ring.json")}
const Core := preload("../render/core.gd")
const Shot := preload("shot.gd")

## By their properties' paths. Use them only if there is no fault.
var values: Dictionary[String, Variant] = {}
var fault: String = ""


static func look_names() -> PackedStringArray:
	var names := PackedStringArray()
	for look: Dictionary in LOOKS.data:
		names.append(str(look.name))
	return names


## A look is the aperture's character. It leaves the focus alone.
func read_look(name: String) -> void:
	for look: Dictionary in LOOKS.data:
		if look.name != name:
			continue
		# What any look sets, the others put back.
		for other: Dictionary in LOOKS.data:
			for key: String in other:
				if PhasorSettings.NUMBERS.has(key):
					values[PhasorSettings.NUMBERS[key][0]] = look.get(key, 1.0 if key == "squeeze" else 0.0)
		values["tilt:x"] = 0.0
		values["near_strength"] = look.get("strength", 1.0)
		values["far_strength"] = look.get("strength", 1.0)
		values["aperture_texture"] = null
		var kernel := PackedFloat64Array()
		for part: Dictionary in KERNELS[look.profile].data.components if look.has("profile") else []:
			kernel.append_array([part.envelope, part.frequency, part.cos, part.sin])
		values["kernel"] = kernel
		return
	fault = "there is no look named \"%s\"" % name


## The library reads the file, as it does for the demo and the command line. A lens that `is_fixed` is tuned at the
## file's focus.
func read_file(path: String, is_fixed: bool) -> void:
	if not ClassDB.class_exists(Core.CLASS_NAME):
		fault = "the add-on's library is not loaded"
		return
	if not FileAccess.file_exists(path):
		fault = "there is no such file"
		return
	var core := Core.new()
	var file: Dictionary = core.read_file(FileAccess.get_file_as_string(path))
	fault = core.fault
	if not fault.is_empty():
		return
	var kernel: PackedByteArray = file.kernel
	values["kernel"] = kernel.to_float64_array()
	if file.has("fields"):
		_take_settings(file, path.get_base_dir())
	if is_fixed and values.has("horizon_radius") and values.has("focus_distance"):
		values["tuned_focus"] = values["focus_distance"]


func _take_settings(file: Dictionary, folder: String) -> void:
	var all: Dictionary[String, float] = {}
	for field: Dictionary in file.fields:
		var key: String = field.key
		all[key] = field.value
		if field.is_stated and PhasorSettings.NUMBERS.has(key):
			values[PhasorSettings.NUMBERS[key][0]] = field.value
	for radius: String in Shot.RADII.values():
		if values.has(radius) and file.frame_height > 0:
			values[radius] *= Shot.REFERENCE_HEIGHT / file.frame_height
	values["quality"] = int(all["quality"])
	values["blur_from"] = PhasorSettings.BlurFrom.F_STOP if all["aperture"] != 0.0 else PhasorSettings.BlurFrom.RADIUS
	if all["mode"] != 0.0:
		values["blur_from"] = PhasorSettings.BlurFrom.RANGES
	var is_automatic: bool = all["focusing"] != 0.0
	values["focus_mode"] = PhasorSettings.FocusMode.AUTOMATIC if is_automatic else PhasorSettings.FocusMode.DISTANCE
	values["aperture_texture"] = null
	var picture: String = file.aperture_image
	if not picture.is_empty():
		_read_aperture(picture if picture.is_absolute_path() else folder.path_join(picture))


func _read_aperture(path: String) -> void:
	if ResourceLoader.exists(path, "Texture2D"):
		values["aperture_texture"] = load(path)
		return
	var image: Image = Image.load_from_file(path) if FileAccess.file_exists(path) else null
	if image == null:
		fault = "its aperture_image, %s, cannot be read" % path
	else:
		values["aperture_texture"] = ImageTexture.create_from_image(image)
