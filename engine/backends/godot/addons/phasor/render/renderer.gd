@tool
extends RefCounted
## The part of the effect that lives on the render thread. It shares nothing with the scene but the shots it is given.

const Pipelines := preload("pipelines.gd")
const Shot := preload("../scene/shot.gd")
const Target := preload("target.gd")
const MOST_IDLE_FRAMES: int = 300

var _pipelines: Pipelines = Pipelines.shared()
var _previews: Array[Shot] = []
## By each viewport's render target.
var _shots: Dictionary[RID, Shot] = {}
var _targets: Dictionary[RID, Target] = {}
## The one whose opaque scene has been set aside, if any.
var _waiting: Target


## Starts a frame. The memory of any viewport that can have no shot, or has long been idle, is freed.
func take(shots: Array[Shot]) -> void:
	_previews.clear()
	_shots.clear()
	for shot: Shot in shots:
		if shot.viewport.is_valid():
			_shots[RenderingServer.viewport_get_render_target(shot.viewport)] = shot
		else:
			_previews.append(shot)
	for key: RID in _targets.keys():
		_targets[key].idle_frames += 1
		if (_previews.is_empty() and not _shots.has(key)) or _targets[key].idle_frames > MOST_IDLE_FRAMES:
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
	var key: RID = buffers.get_render_target()
	var shot: Shot = _shot_for(key, data.get_render_scene_data())
	if shot == null or shot.has_sheet != is_before_transparency:
		return ""
	if not _targets.has(key):
		_targets[key] = Target.new(_pipelines)
	_targets[key].idle_frames = 0
	var fault: String = _targets[key].prepare(shot, buffers, data.get_render_scene_data())
	if not fault.is_empty():
		return fault
	if is_before_transparency:
		_waiting = _targets[key]
		_waiting.set_opaque_aside(buffers)
	else:
		_targets[key].draw(buffers)
	return ""


func _shot_for(render_target: RID, view: RenderSceneData) -> Shot:
	for shot: Shot in _previews:
		if shot.is_preview_of(view):
			return shot
	return _shots.get(render_target)
