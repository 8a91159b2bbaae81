@tool
extends RefCounted
## The part of the effect that lives on the render thread. It shares nothing with the scene but the shots it is given.

const Pipelines := preload("pipelines.gd")
const Shot := preload("../scene/shot.gd")
const Target := preload("target.gd")
const MOST_IDLE_FRAMES: int = 300

var _pipelines := Pipelines.new()
## By each viewport's render target.
var _shots: Dictionary[RID, Shot] = {}
var _targets: Dictionary[RID, Target] = {}
## The one whose opaque scene has been set aside, if any.
var _waiting: Target


## Starts a frame. The memory of any viewport that has no shot, or has long been idle, is freed.
func take(shots: Dictionary[RID, Shot]) -> void:
	_shots = shots
	for key: RID in _targets.keys():
		_targets[key].idle_frames += 1
		if not shots.has(key) or _targets[key].idle_frames > MOST_IDLE_FRAMES:
			_targets.erase(key)


func is_waiting_for_sheet() -> bool:
	return _waiting != null


## Does what is due before or after a viewport's transparent pass. Returns why it left the picture alone, or nothing.
func render(data: RenderData, is_before_transparency: bool) -> String:
	var buffers := data.get_render_scene_buffers() as RenderSceneBuffersRD
	if _waiting != null:
		_waiting.draw(buffers)
		_waiting = null
		return ""
	# A reflection probe has no shot.
	var key: RID = buffers.get_render_target() if buffers != null else RID()
	if not _shots.has(key) or _shots[key].has_sheet != is_before_transparency:
		return ""
	if not _targets.has(key):
		_targets[key] = Target.new(_pipelines)
	_targets[key].idle_frames = 0
	var fault: String = _targets[key].prepare(_shots[key], buffers, data.get_render_scene_data())
	if not fault.is_empty():
		return fault
	if is_before_transparency:
		_waiting = _targets[key]
		_waiting.set_opaque_aside(buffers)
	else:
		_targets[key].draw(buffers)
	return ""
