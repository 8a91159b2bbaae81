@tool
class_name PhasorDependencies
extends ResourceFormatLoader
## Tells the editor that the add-on's files belong together. You have no need to use this class.
##
## Godot does not follow one script to another, so an export of selected scenes would pack only the script that a scene
## names. Godot asks every loader that has a class name, so no plugin has to be enabled.

## The scripts that a scene can name.
const _ENTRIES: Array[String] = ["phasor_lens.gd", "phasor_depth_of_field.gd"]
const _PACKED: Array[String] = ["gd", "json", "svg", "gdextension"]

static var _has_refreshed: bool = false

var _folder: String = (get_script() as Script).resource_path.get_base_dir()


# When the add-on is new to a project, the editor has noted each file's needs before it meets this loader.
func _init() -> void:
	if _has_refreshed or not Engine.is_editor_hint() or not Engine.has_singleton(&"EditorInterface"):
		return
	var files: Object = Engine.get_singleton(&"EditorInterface").call(&"get_resource_filesystem")
	if files == null:
		return
	_has_refreshed = true
	ResourceLoader.add_resource_format_loader(self)
	for name: String in _ENTRIES:
		files.call(&"update_file", _folder.path_join(name))
	ResourceLoader.remove_resource_format_loader(self)


func _recognize_path(path: String, _type: StringName) -> bool:
	return Engine.is_editor_hint() and path.get_file() in _ENTRIES and path.get_base_dir() == _folder


func _get_dependencies(_path: String, _add_types: bool) -> PackedStringArray:
	return _files_in(_folder)


static func _files_in(folder: String) -> PackedStringArray:
	var paths := PackedStringArray()
	for name: String in DirAccess.get_files_at(folder):
		if name.get_extension() in _PACKED:
			paths.append(folder.path_join(name))
	for name: String in DirAccess.get_directories_at(folder):
		paths.append_array(_files_in(folder.path_join(name)))
	return paths
