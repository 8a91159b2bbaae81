@tool
extends RefCounted
## Turns a texture into the linear floats that the planner takes as a picture of the aperture.

const LARGEST_SIDE: float = 256.0

var _texture: Texture2D
var _image: Image
var _is_stale: bool = false


## Returns null for no texture, and for one that has no picture yet. The texture is read again only when it changes.
func image_of(texture: Texture2D) -> Image:
	if texture != _texture:
		if _texture != null:
			_texture.changed.disconnect(_forget)
		if texture != null:
			texture.changed.connect(_forget)
		_texture = texture
		_is_stale = true
	if _is_stale:
		_is_stale = false
		_image = _convert(texture.get_image()) if texture != null else null
	return _image


func _forget() -> void:
	_is_stale = true


static func _convert(given: Image) -> Image:
	if given == null or given.is_empty():
		return null
	var image: Image = given.duplicate()
	if image.is_compressed() and image.decompress() != OK:
		return null
	var is_linear: bool = image.get_format() >= Image.FORMAT_RF and image.get_format() <= Image.FORMAT_RGBE9995
	var scale: float = minf(1.0, LARGEST_SIDE / maxi(image.get_width(), image.get_height()))
	var size: Vector2i = Vector2i(image.get_size() * scale).maxi(1)
	image.convert(Image.FORMAT_RGBAF)
	image.resize(size.x, size.y, Image.INTERPOLATE_TRILINEAR)
	var linear := Image.create_empty(size.x, size.y, false, Image.FORMAT_RGBF)
	for y: int in size.y:
		for x: int in size.x:
			var colour: Color = image.get_pixel(x, y)
			linear.set_pixel(x, y, (colour if is_linear else colour.srgb_to_linear()) * colour.a)
	return linear
