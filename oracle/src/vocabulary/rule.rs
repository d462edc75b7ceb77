//! The rules, each in our own words with the place that demands it.

/// Where a rule comes from.
struct Entry {
    id: &'static str,
    statement: &'static str,
    sections: &'static str,
    also: &'static [&'static str],
}

const SET_MAP: &str = "Microsoft, glPixelMapuiv and glPixelMapusv";
const GET_MAP: &str = "Microsoft, glGetPixelMapuiv and glGetPixelMapusv";
const GET_STIPPLE: &str = "Microsoft, glGetPolygonStipple";
const ROBUSTNESS: &str = "GL_ARB_robustness";
const OLD_SIGNED: &str = "OpenGL 2.1, tables 2.9 and 4.7";
const OLD_COPY: &str = "OpenGL 1.1 and 2.1, section 4.3.3";
const OLD_MAPS: &str = "OpenGL 2.1, section 3.6.3";

macro_rules! rules {
    ($($rule:ident $id:literal, $sections:literal $(+ $also:ident)*, $statement:literal;)*) => {
        /// One demand of the specification.
        ///
        /// Rules are ordered from the general to the specific: a value depends on several, and
        /// the last of them is the one that a mismatch names. The order may change; ids do not.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        // A whole word, since every pixel carries one and copying a part of one stalls the processor.
        #[repr(usize)]
        pub enum Rule { $(#[doc = $statement] $rule),* }

        static ENTRIES: &[Entry] = &[
            $(Entry { id: $id, statement: $statement, sections: $sections, also: &[$($also),*] }),*
        ];

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$rule),*];
        }
    };
}

impl serde::Serialize for Rule {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.id())
    }
}

impl<'de> serde::Deserialize<'de> for Rule {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let id = String::deserialize(deserializer)?;
        Self::from_id(&id).ok_or_else(|| serde::de::Error::custom(format!("no rule is {id}")))
    }
}

rules! {
    ErrorNone "error.none", "2.3.1",
        "A legal call raises no error.";
    ReadPixels "read.pixels", "18.2.3",
        "glReadPixels returns the chosen rectangle of the buffer, bottom row first.";
    FramebufferClear "framebuffer.clear", "17.4.3",
        "glClear writes the clear values, whatever the pixel modes, maps and stipple.";
    BufferContents "buffer.contents", "6.2, 6.7",
        "A buffer object keeps the bytes that it was given.";
    StateInitial "state.initial", "8.4.1, 8.4.3, 18.2.2",
        "Alignments start at 4, scales and zooms at 1, and every other pixel mode at zero or false.";
    MapInitial "map.initial", "8.4.3" + SET_MAP,
        "Each of the ten maps starts with one entry, which is zero.";
    StippleInitial "stipple.initial", "14.6.7",
        "The stipple pattern starts as all ones.";
    DrawPlacement "draw.placement", "18.1.2",
        "Drawing changes the pixels that it covers, in the buffers that it is meant for, and no others.";
    StateQuery "state.query", "22.1",
        "Enables, zooms, bindings and stack depths read back as they were set.";
    StoreState "store.state", "8.4.1",
        "glPixelStore sets the one mode that it names.";
    TransferState "transfer.state", "8.4.3",
        "glPixelTransfer sets the one mode that it names, and does not clamp the value.";
    MapLimit "map.max_table", "8.4.3" + SET_MAP,
        "MAX_PIXEL_MAP_TABLE is one fixed number for all maps, and at least 32.";
    MapSize "map.size", "8.4.3" + SET_MAP + GET_MAP,
        "A map's size query gives the size of the table last accepted for it.";
    MapIndependent "map.independent", "8.4.3" + SET_MAP,
        "Setting one map leaves the other nine as they were.";
    MapColor "map.color_value", "8.4.3, 8.4.3.1, 2.3.5" + SET_MAP + GET_MAP,
        "A colour map holds floating-point entries, and integers convert linearly to and from them.";
    MapEndpoints "map.endpoints", "2.3.5" + SET_MAP + GET_MAP,
        "In a colour map, 0.0 and 1.0 are exactly zero and the integer type's largest value, both ways.";
    MapClamp "map.clamp", "8.4.3" + SET_MAP,
        "A colour map's entries are clamped to [0, 1] when they are set. Before OpenGL 3.0 only Microsoft says so, and an unclamped entry warns.";
    MapIndex "map.index_value", "8.4.3" + SET_MAP,
        "I_TO_I and S_TO_S hold indices: entries are neither scaled nor clamped when they are set.";
    MapFraction "map.index_fraction", "8.4.3" + SET_MAP,
        "I_TO_I keeps the fraction of an entry; S_TO_S rounds it to the nearest integer.";
    MapIndexQuery "map.index_as_integer", "8.4.3.1, 2.2.2" + GET_MAP,
        "An index map read as integers gives each index, or each index scaled as a colour is.";
    StipplePattern "stipple.pattern", "14.6.2, 14.6.2.1" + GET_STIPPLE,
        "The stipple is unpacked, and packed again, as a 32 by 32 BITMAP image.";
    SetConversion "state.set_conversion", "2.2.1",
        "A float that sets an integer mode is rounded to nearest; any non-zero value sets a boolean mode.";
    QueryConversion "state.query_conversion", "2.2.2",
        "A query of another type converts the state: non-zero is TRUE, and floats round to nearest.";
    PolygonFill "stipple.disabled", "14.6.2",
        "While POLYGON_STIPPLE is disabled, a polygon is drawn whole.";
    PolygonCoverage "polygon.coverage", "14.6.1, 14.6.6",
        "A polygon makes a fragment for each pixel whose centre, or one of whose samples, lies inside it.";
    PolygonDepth "polygon.depth", "13.8.1, 14.6.1",
        "A polygon's fragments take their depth from the plane through its vertices.";
    PolygonFacing "polygon.facing", "14.6.1, 14.6.4",
        "The order of a polygon's vertices decides its face, and the face whether it is culled and how it is drawn.";
    DrawColor "draw.color", "18.1",
        "glDrawPixels writes colour groups from the raster position, bottom row first.";
    DrawDepth "draw.depth", "18.1.2",
        "glDrawPixels makes a fragment of each depth value, with the raster colour.";
    DrawStencil "draw.stencil", "18.1.1, 18.1.4",
        "glDrawPixels writes stencil indices, masked to the depth of the stencil buffer.";
    DrawIndex "draw.index", "18.1.1",
        "In colour-index mode glDrawPixels writes indices, masked to the depth of the buffer.";
    BitmapDraw "bitmap.draw", "14.8",
        "glBitmap draws its one bits in the raster colour, from the raster position less the origin.";
    ColorExact "color.exact_bytes", "13.9",
        "A colour given as unsigned bytes reaches an 8-bit buffer as those very bytes.";
    CopyPixels "copy.pixels", "18.3.1",
        "glCopyPixels reads a rectangle, transfers it once and draws it at the raster position.";
    TextureImage "texture.image", "8.5, 8.11.4",
        "glTexImage stores the image, unpacked and transferred as for glDrawPixels, and glGetTexImage returns it.";
    TextureSubImage "texture.sub_image", "8.6",
        "A sub-image replaces the texels at its offset and no others.";
    TextureCopy "texture.copy", "8.6",
        "A texture copy takes its image from the framebuffer as glCopyPixels does.";
    TextureBase "texture.base_format", "8.5, 8.11.4",
        "A texture keeps the components of its base format, luminance and intensity from red; the rest read as 0, and alpha as 1.";
    TextureTarget "texture.target", "8.5, 8.11.4",
        "A three-dimensional texture, a rectangle texture and each face of a cube map keep an image of their own.";
    TextureBorder "texture.border", "8.5.3, 8.6, 8.11.4",
        "A texture's border is part of its image: offsets count from inside it, and glGetTexImage returns it.";
    TextureAttached "texture.attached", "9.2.8, 18.2.3",
        "A texture that is attached to a framebuffer object is that framebuffer's colour or depth buffer.";
    UnpackType "unpack.type", "8.4.4.1, 8.4.4.3",
        "Elements are read as their type; unsigned components map linearly onto [0, 1].";
    PackType "pack.type", "18.2.8",
        "Elements are written as their type; [0, 1] maps linearly onto an unsigned one.";
    UnpackFormat "unpack.format", "8.4.4.1, 8.4.4.4, 8.4.4.5",
        "The format orders a group's components; luminance fills red, green and blue, missing colours are 0 and missing alpha is 1.";
    PackFormat "pack.format", "18.2.9",
        "The format selects and orders the components that are written.";
    PackLuminance "pack.luminance", "18.2.7",
        "Luminance read from the framebuffer is red plus green plus blue, clamped after the sum.";
    UnpackSigned "unpack.signed", "2.3.5.1" + OLD_SIGNED,
        "A signed component c of b bits is c / (2^(b-1) - 1) from OpenGL 4.2, and (2c + 1) / (2^b - 1) before.";
    PackSigned "pack.signed", "2.3.5.2" + OLD_SIGNED,
        "A component f is written to a signed type of b bits as f (2^(b-1) - 1) from OpenGL 4.2, and ((2^b - 1) f - 1) / 2 before.";
    UnpackPacked "unpack.packed", "8.4.4.2",
        "A packed type is read with its first component in the high bits, or for _REV in the low bits.";
    PackPacked "pack.packed", "8.4.4.2, 18.2.8",
        "A packed type is written with its first component in the high bits, or for _REV in the low bits.";
    UnpackBitmap "unpack.bitmap", "18.1",
        "BITMAP data gives one index for each bit.";
    PackBitmap "pack.bitmap", "18.2.8",
        "BITMAP keeps the lowest bit of each index.";
    PackIndex "pack.index_mask", "18.2.8",
        "An index is masked to the value bits of an integer type, and not masked for FLOAT.";
    TextureFloat "texture.float", "8.5",
        "A floating-point texture keeps components outside [0, 1].";
    UnpackHalf "unpack.half_float", "2.3.4.2, 8.4.4.1",
        "HALF_FLOAT elements are read as 16-bit floating-point numbers.";
    PackHalf "pack.half_float", "2.3.4.2, 18.2.8",
        "HALF_FLOAT elements are written as 16-bit floating-point numbers.";
    DepthStencil "pixels.depth_stencil", "8.4.4.2, 18.1.4, 18.2.3",
        "A DEPTH_STENCIL group is a depth and a stencil index, each transferred as its kind is, and written past the depth test.";
    FragmentTests "fragment.tests", "14.9.2, 17.3.4, 17.4.2",
        "Drawn pixels pass through the scissor test, the depth test and the write masks.";
    FragmentTexture "fragment.texture", "8.17, 16.1, 16.2, 18.1.2",
        "An enabled texture applies to fragments of images and bitmaps at the raster position's coordinates, unless it is incomplete.";
    FragmentFog "fragment.fog", "16.4, 18.1.2",
        "Fog applies to fragments of images and bitmaps at the raster position's distance.";
    FragmentShader "fragment.shader", "15.2, 18.1",
        "A fragment shader is given the colour of an image or a bitmap, and takes the place of texturing and fog.";
    FragmentAlpha "fragment.alpha_test", "17.3.2",
        "Fragments of images and bitmaps pass through the alpha test like any others.";
    FragmentStencil "fragment.stencil_test", "17.3.3, 18.1.4",
        "Fragments of images and bitmaps pass through the stencil test and change the stencil buffer; drawn stencil indices do not.";
    FragmentBlend "fragment.blend", "17.3.6",
        "Fragments of images and bitmaps are blended like any others.";
    FragmentLogic "fragment.logic_op", "17.3.9",
        "The logical operation applies to fragments of images and bitmaps, and takes the place of blending.";
    DrawBuffer "framebuffer.draw_buffer", "17.4.1",
        "Colours are drawn and cleared in the buffers that glDrawBuffer selects, and in no other.";
    ReadBuffer "framebuffer.read_buffer", "18.2.1",
        "Colours are read and copied from the buffer that glReadBuffer selects.";
    SwapBuffers "framebuffer.swap", "2.1, 9.1",
        "After a swap the front buffer holds what the back buffer held.";
    StoreInapplicable "store.inapplicable", "8.4.4.1, 8.5, 18.2.9",
        "A store mode has no effect on the other direction or on data that it is not for: LSB_FIRST on whole elements, SWAP_BYTES on bytes, image modes on 1D and 2D images.";
    TransferInapplicable "transfer.inapplicable", "8.4.5",
        "A transfer mode or map has no effect while it is switched off, or on another kind of group.";
    LookupIndexToRgba "lookup.index_to_rgba", "8.4.5.3",
        "Where a colour is needed, an index is masked to the size of each of I_TO_R, I_TO_G, I_TO_B and I_TO_A and looked up, whatever MAP_COLOR says.";
    ScaleBias "transfer.scale_bias", "8.4.5",
        "Each colour component is multiplied by its scale, and then its bias is added.";
    DepthScaleBias "transfer.depth_scale_bias", "8.4.5",
        "Depth is multiplied by DEPTH_SCALE, and then DEPTH_BIAS is added.";
    TransferClamp "transfer.clamp", "8.4.5.2, 8.5, 18.1.1, 18.2.8",
        "A component is clamped to [0, 1] before a lookup and at final conversion, and no earlier.";
    ShiftOffset "transfer.shift_offset", "8.4.5.1",
        "An index is shifted by INDEX_SHIFT, then INDEX_OFFSET is added, before any lookup.";
    LookupColor "lookup.color", "8.4.5.2" + SET_MAP + GET_MAP,
        "Under MAP_COLOR each component, times its own map's size less one and rounded to nearest, picks the entry that replaces it.";
    LookupIndex "lookup.index", "8.4.5.3" + SET_MAP,
        "Under MAP_COLOR an index that stays an index is masked to the size of I_TO_I and looked up.";
    LookupStencil "lookup.stencil", "8.4.5.4" + SET_MAP,
        "Under MAP_STENCIL a stencil index is masked to the size of S_TO_S and looked up.";
    ImagingTable "imaging.color_table", "8.4.3.2, 8.4.5.5, 8.4.5.10, 8.4.5.12",
        "An enabled colour table replaces the components that its format has, each by the entry that it addresses.";
    ImagingConvolution "imaging.convolution", "8.4.3.6, 8.4.5.6",
        "The enabled filter of an image's dimension replaces each colour by a weighted sum of its neighbours, with the edges that its border mode gives.";
    ImagingScaleBias "imaging.scale_bias", "8.4.5.9, 8.4.5.11",
        "Colours are scaled and biased again after a convolution, if there is one, and after the colour matrix.";
    ImagingStatistics "imaging.statistics", "8.4.5.13, 8.4.5.14",
        "The histogram counts transferred colours and the minmax table keeps their extremes. As a sink, each discards them.";
    TextureGenerated "texture.generated", "8.14.5",
        "Under GENERATE_MIPMAP a change to level 0 replaces the other levels by reductions of it.";
    UnpackAlignment "unpack.alignment", "8.4.4.1, 18.1",
        "Each row is read from a multiple of UNPACK_ALIGNMENT bytes after the first.";
    UnpackRowLength "unpack.row_length", "8.4.4.1, 18.1",
        "A non-zero UNPACK_ROW_LENGTH replaces the width as the length of a row.";
    UnpackSkipRows "unpack.skip_rows", "8.4.4.1, 18.1",
        "UNPACK_SKIP_ROWS whole rows are passed over first.";
    UnpackSkipPixels "unpack.skip_pixels", "8.4.4.1, 18.1",
        "UNPACK_SKIP_PIXELS groups, or bits of a BITMAP, are passed over in each row.";
    UnpackSwap "unpack.swap_bytes", "8.4.4.1",
        "UNPACK_SWAP_BYTES reverses the bytes of each element before it is read.";
    UnpackLsb "unpack.lsb_first", "18.1",
        "UNPACK_LSB_FIRST reads the bits of a BITMAP byte from the least significant up.";
    UnpackImageHeight "unpack.image_height", "8.5",
        "A non-zero UNPACK_IMAGE_HEIGHT replaces the height as the number of rows from one slice to the next.";
    UnpackSkipImages "unpack.skip_images", "8.5",
        "UNPACK_SKIP_IMAGES whole slices of a three-dimensional image are passed over first.";
    PackAlignment "pack.alignment", "18.2.9" + GET_STIPPLE,
        "Each row is written at a multiple of PACK_ALIGNMENT bytes after the first.";
    PackRowLength "pack.row_length", "18.2.9" + GET_STIPPLE,
        "A non-zero PACK_ROW_LENGTH replaces the width as the length of a row.";
    PackSkipRows "pack.skip_rows", "18.2.9" + GET_STIPPLE,
        "PACK_SKIP_ROWS whole rows are passed over first.";
    PackSkipPixels "pack.skip_pixels", "18.2.9" + GET_STIPPLE,
        "PACK_SKIP_PIXELS groups, or bits of a BITMAP, are passed over in each row.";
    PackSwap "pack.swap_bytes", "18.2.9",
        "PACK_SWAP_BYTES reverses the bytes of each element that is written.";
    PackLsb "pack.lsb_first", "18.2.9" + GET_STIPPLE,
        "PACK_LSB_FIRST fills the bits of a BITMAP byte from the least significant up.";
    PackImageHeight "pack.image_height", "8.11.4",
        "A non-zero PACK_IMAGE_HEIGHT replaces the height as the number of rows from one slice to the next.";
    PackSkipImages "pack.skip_images", "8.11.4",
        "PACK_SKIP_IMAGES whole slices of a three-dimensional texture are passed over first.";
    Zoom "draw.zoom", "18.1.2",
        "The zoom factors stretch and mirror drawn and copied pixels, and nothing else.";
    CopyOverlap "copy.overlap", "18.3, 18.3.1" + OLD_COPY,
        "A copy that overlaps its source gives the result of reading every pixel first. Where the version calls that undefined, another result warns.";
    BitmapAdvance "bitmap.advance", "14.8",
        "glBitmap moves the raster position by its increments.";
    RasterInvalid "draw.invalid_position", "14.8, 18.1.2",
        "Nothing is drawn at an invalid raster position.";
    StippleDraw "stipple.draw", "14.6.2, 14.6.6",
        "A stippled polygon keeps the fragment at window (x, y) where bit x mod 32 of row y mod 32 is one.";
    StippleOnlyPolygons "stipple.polygons_only", "14.6.2, 14.6.4",
        "The stipple applies to filled polygons alone: not to points, lines, outlines, bitmaps, pixel rectangles or clears.";
    MapIgnoresModes "map.ignores_modes", "8.4.3, 8.4.3.1",
        "Store and transfer modes do not apply when a map is set or returned.";
    BitsIgnoreTransfer "stipple.ignores_transfer", "14.6.2, 14.8" + GET_STIPPLE,
        "Shift, offset and maps do not apply to a stipple or a bitmap, going in or coming out.";
    TextureQueryIgnoresTransfer "texture.query_ignores_transfer", "8.11.4",
        "glGetTexImage applies no transfer mode and no map. OpenGL 1.1 does not say so, and there applying them warns.";
    BufferUnpack "buffer.unpack", "8.4.1, 8.4.3, 8.4.4.1",
        "With a pixel unpack buffer bound, the pointer is an offset into it.";
    BufferPack "buffer.pack", "8.4.3.1, 18.2.9",
        "With a pixel pack buffer bound, the pointer is an offset into it.";
    BufferMap "buffer.map", "6.3",
        "A mapped buffer shows all that was stored or packed into it before.";
    CurrentState "history.current_state", "2.1, 8.4.3",
        "A repeated call uses the state and the data of that moment, not those of an earlier call.";
    StackServer "stack.server", "21.6",
        "glPopAttrib restores the groups that were pushed and no others: transfer modes with PIXEL_MODE_BIT, the pattern with POLYGON_STIPPLE_BIT, the maps never.";
    StackClient "stack.client", "21.6",
        "glPopClientAttrib restores the store modes and pixel buffer bindings if CLIENT_PIXEL_STORE_BIT was pushed, and nothing else of the pixel path.";
    ListCompile "list.compile_only", "21.4",
        "Under COMPILE a listed call has no effect until the list runs.";
    ListImmediate "list.immediate", "21.4.1",
        "glPixelStore, glReadPixels, queries, buffer calls and the client stack run at once and are not listed.";
    ListReplay "list.replay", "21.4",
        "A listed call has the effect that it has when given directly.";
    ListRunState "list.state_at_run", "8.4.3, 21.4",
        "A listed call uses the transfer modes and maps of the time when it runs.";
    ListCapture "list.data_at_compile", "8.4.1, 21.4, 21.4.1",
        "A listed call's data is unpacked when it is compiled, with the store modes and buffer of that time.";
    NoSideEffect "error.no_side_effect", "2.3.1",
        "A call that raises an error changes no state.";
    PackUntouched "pack.untouched", "18.2.9",
        "Padding and skipped pixels stay as they were. So, by inference, do the other bits of a shared byte: the text places only the image's own bits.";
    MemoryBounds "memory.bounds", "8.4.3.1, 18.2.9" + GET_MAP,
        "A call writes nothing before its pointer or after its last element.";
    ErrorMemory "error.memory_untouched", "2.3.1" + GET_MAP + GET_STIPPLE,
        "A call that raises an error writes nothing through its pointer, and returns zero.";
    ArgumentErrors "error.argument", "2.3.1",
        "A state call or a query rejects an enum or a value that it does not take.";
    MapEnum "error.map_enum", "8.4.3, 8.4.3.1" + SET_MAP + GET_MAP,
        "Anything but the ten map names raises INVALID_ENUM.";
    MapPowerOfTwo "error.map_power_of_two", "8.4.3" + OLD_MAPS + SET_MAP,
        "A map addressed by an index (I_TO_I, S_TO_S, I_TO_R, I_TO_G, I_TO_B, I_TO_A) raises INVALID_VALUE unless its size is a power of two.";
    MapSizeRange "error.map_size", "8.4.3" + SET_MAP,
        "A map size below 1 or above MAX_PIXEL_MAP_TABLE raises INVALID_VALUE.";
    StoreEnum "error.store_enum", "8.4.1",
        "glPixelStore raises INVALID_ENUM for a name that is not a store mode.";
    StoreValue "error.store_value", "8.4.1",
        "glPixelStore raises INVALID_VALUE for a negative count, or an alignment other than 1, 2, 4 and 8.";
    TransferEnum "error.transfer_enum", "8.4.3",
        "glPixelTransfer raises INVALID_ENUM for a name that is not a transfer mode.";
    PixelsMismatch "error.packed_format", "8.4.4.2",
        "A packed type with a format that it does not match raises INVALID_OPERATION.";
    PixelsEnum "error.format_type", "8.4.4, 8.11.4, 18.3.1",
        "An unknown format or type, or BITMAP with a format that is not an index, raises INVALID_ENUM.";
    PixelsSize "error.negative_size", "2.3.1, 14.8, 18.1, 18.2.2",
        "A negative width or height raises INVALID_VALUE.";
    PixelsVisual "error.color_mode", "18.1, 18.2.3",
        "Reading indices from an RGBA framebuffer, or drawing colours into an index one, raises INVALID_OPERATION.";
    TextureErrors "error.texture", "8.5.3, 8.6, 8.11.4",
        "A texture call rejects a bad target, level, border, size, region or internal format, and data of the wrong kind.";
    BufferAlignment "error.buffer_alignment", "8.4.3, 8.4.3.1, 8.4.4.1, 18.2.9",
        "A pixel buffer offset that is not a multiple of the element's size raises INVALID_OPERATION.";
    BufferBounds "error.buffer_bounds", "8.4.3, 8.4.3.1, 8.4.4.1, 18.2.9",
        "An access past the end of a pixel buffer raises INVALID_OPERATION.";
    BufferMapped "error.buffer_mapped", "6.2, 6.3, 6.3.1, 6.7",
        "Mapping a buffer that is mapped, setting or getting a part of it, or unmapping one that is not mapped, raises INVALID_OPERATION.";
    ColorBufferErrors "error.color_buffer", "17.4.1, 18.2.1, 18.2.3",
        "Selecting a colour buffer that the framebuffer cannot have, or reading colours from none, raises an error.";
    FramebufferErrors "error.framebuffer", "9.4.4, 18.1, 18.2.2",
        "Moving pixels or setting the raster position on an incomplete framebuffer, reading a buffer that is absent, or drawing stencil indices without one, raises an error.";
    ImagingErrors "error.imaging", "8.4.3.2, 8.4.3.6, 8.4.3.12, 8.4.3.15",
        "A table, a filter or a histogram rejects a bad target, width or internal format, and data that is not colours.";
    RobustSize "error.buf_size", "8.4.3.1, 14.6.2.1" + ROBUSTNESS,
        "A sized query raises INVALID_OPERATION if the data needs more than bufSize bytes; a negative bufSize may raise INVALID_VALUE instead.";
    StackErrors "error.stack", "21.6",
        "Pushing a full attribute stack raises STACK_OVERFLOW; popping an empty one raises STACK_UNDERFLOW.";
    ListErrors "error.list", "21.4",
        "glNewList rejects list 0, a bad mode and nesting; glEndList needs an open list.";
    BeginEnd "error.begin_end", "10.7.5" + SET_MAP + GET_MAP + GET_STIPPLE,
        "Between glBegin and glEnd, any call but a vertex, a colour or glCallList raises INVALID_OPERATION; so does glEnd alone.";
    ListErrorTime "list.error_at_run", "21.4",
        "A listed call raises its error each time that it runs, and not when it is only compiled. This is inferred: a call that is only compiled is not executed.";
    ErrorFlags "error.flags", "2.3.1",
        "glGetError reports the first pending error, may report later ones, and reports none twice.";
    Completes "call.completes", "2.1, 2.3.4.1, 8.4.4.1",
        "A call with valid pointers returns: it does not crash, end the process, hang or read past its data. This is inferred: the text gives each such call an effect and the extent of its data, and rules out termination for any floating-point value.";
}

impl Rule {
    /// The stable id, such as `map.endpoints`.
    pub fn id(self) -> &'static str {
        ENTRIES[self as usize].id
    }

    /// The rule with this id.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.id() == id)
    }

    /// What the rule demands.
    pub fn statement(self) -> &'static str {
        ENTRIES[self as usize].statement
    }

    /// The documents and sections that demand it.
    pub fn sources(self) -> Vec<String> {
        let entry = &ENTRIES[self as usize];
        let noun = if entry.sections.contains(',') { "sections" } else { "section" };
        let khronos = format!("OpenGL 4.6 (compatibility), {noun} {}", entry.sections);
        [khronos].into_iter().chain(entry.also.iter().map(|also| (*also).to_owned())).collect()
    }
}
