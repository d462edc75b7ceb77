//! Every call that the oracle knows, declared once. Parsing, printing, C export, the refusal of a
//! call that the driver lacks, and the runner's binding and dispatch all follow from this table.

/// Hands the table of calls to another macro. In brackets after a call's arguments stand:
///
/// 1. the `Feature` that a driver needs for it;
/// 2. whether a display list captures it (`Listed`) or it runs at once (`Immediate`, 21.4.1);
/// 3. where glow can send any arguments that a script may give, glow's method; where the runner
///    stands between script and driver, its own. Otherwise the registry's prototype is used.
#[doc(hidden)]
#[macro_export]
macro_rules! with_calls {
    ($receiver:ident) => {
        $receiver! {
            PixelMapfv(map: Enum, size: Int, values: InFloats) [Base, Listed];
            PixelMapuiv(map: Enum, size: Int, values: InUints) [Base, Listed];
            PixelMapusv(map: Enum, size: Int, values: InUshorts) [Base, Listed];
            GetPixelMapfv(map: Enum, values: OutFloats) [Base, Immediate];
            GetPixelMapuiv(map: Enum, values: OutUints) [Base, Immediate];
            GetPixelMapusv(map: Enum, values: OutUshorts) [Base, Immediate];
            GetnPixelMapfv(map: Enum, buf_size: Int, values: OutFloats) [Robustness, Immediate];
            GetnPixelMapuiv(map: Enum, buf_size: Int, values: OutUints) [Robustness, Immediate];
            GetnPixelMapusv(map: Enum, buf_size: Int, values: OutUshorts) [Robustness, Immediate];
            GetnPixelMapfvARB(map: Enum, buf_size: Int, values: OutFloats)
                [RobustnessArb, Immediate];
            GetnPixelMapuivARB(map: Enum, buf_size: Int, values: OutUints)
                [RobustnessArb, Immediate];
            GetnPixelMapusvARB(map: Enum, buf_size: Int, values: OutUshorts)
                [RobustnessArb, Immediate];

            PolygonStipple(mask: InBytes) [Base, Listed];
            GetPolygonStipple(mask: OutBytes) [Base, Immediate];
            GetnPolygonStipple(buf_size: Int, mask: OutBytes) [Robustness, Immediate];
            GetnPolygonStippleARB(buf_size: Int, mask: OutBytes) [RobustnessArb, Immediate];

            PixelStorei(pname: Enum, param: Int) [Base, Immediate, glow.pixel_store_i32];
            PixelStoref(pname: Enum, param: Float) [Base, Immediate];
            PixelTransferi(pname: Enum, param: Int) [Base, Listed];
            PixelTransferf(pname: Enum, param: Float) [Base, Listed];
            PixelZoom(x: Float, y: Float) [Base, Listed];

            ColorTable(target: Enum, internal_format: Enum, width: Int, format: Enum, ty: Enum,
                pixels: InPixels) [Imaging, Listed];
            ColorTableParameterfv(target: Enum, pname: Enum, params: InFloats) [Imaging, Listed];
            ConvolutionFilter1D(target: Enum, internal_format: Enum, width: Int, format: Enum, ty: Enum,
                pixels: InPixels) [Imaging, Listed];
            ConvolutionFilter2D(target: Enum, internal_format: Enum, width: Int, height: Int,
                format: Enum, ty: Enum, pixels: InPixels) [Imaging, Listed];
            ConvolutionParameteri(target: Enum, pname: Enum, param: Int) [Imaging, Listed];
            ConvolutionParameterfv(target: Enum, pname: Enum, params: InFloats) [Imaging, Listed];
            Histogram(target: Enum, width: Int, internal_format: Enum, is_sink: Boolean)
                [Imaging, Listed];
            GetHistogram(target: Enum, reset: Boolean, format: Enum, ty: Enum, pixels: OutPixels)
                [Imaging, Immediate];
            Minmax(target: Enum, internal_format: Enum, is_sink: Boolean) [Imaging, Listed];
            GetMinmax(target: Enum, reset: Boolean, format: Enum, ty: Enum, pixels: OutPixels)
                [Imaging, Immediate];
            ResetMinmax(target: Enum) [Imaging, Listed];

            GetError() [Base, Immediate, glow.get_error];
            GetBooleanv(pname: Enum, values: OutBytes) [Base, Immediate];
            GetIntegerv(pname: Enum, values: OutInts)
                [Base, Immediate, glow.get_parameter_i32_slice];
            GetFloatv(pname: Enum, values: OutFloats)
                [Base, Immediate, glow.get_parameter_f32_slice];
            GetDoublev(pname: Enum, values: OutDoubles) [Base, Immediate];
            IsEnabled(cap: Enum) [Base, Immediate];
            Enable(cap: Enum) [Base, Listed, glow.enable];
            Disable(cap: Enum) [Base, Listed, glow.disable];
            Flush() [Base, Immediate, glow.flush];
            Finish() [Base, Immediate, glow.finish];

            DrawPixels(width: Int, height: Int, format: Enum, ty: Enum, pixels: InPixels)
                [Base, Listed];
            ReadPixels(x: Int, y: Int, width: Int, height: Int, format: Enum, ty: Enum, pixels: OutPixels)
                [Base, Immediate, glow.read_pixels];
            CopyPixels(x: Int, y: Int, width: Int, height: Int, buffer: Enum) [Base, Listed];
            Bitmap(width: Int, height: Int, xorig: Float, yorig: Float, xmove: Float, ymove: Float,
                bitmap: InBytes) [Base, Listed];
            RasterPos2f(x: Float, y: Float) [Base, Listed];
            RasterPos2i(x: Int, y: Int) [Base, Listed];
            RasterPos3f(x: Float, y: Float, z: Float) [Base, Listed];
            WindowPos2f(x: Float, y: Float) [WindowPos, Listed];
            WindowPos2i(x: Int, y: Int) [WindowPos, Listed];
            WindowPos3f(x: Float, y: Float, z: Float) [WindowPos, Listed];
            ReadBuffer(buffer: Enum) [Base, Listed, glow.read_buffer];
            DrawBuffer(buffer: Enum) [Base, Listed, glow.draw_buffer];
            SwapBuffers() [Base, Immediate, own.swap_buffers];

            TexImage1D(target: Enum, level: Int, internal_format: Enum, width: Int, border: Int,
                format: Enum, ty: Enum, pixels: InPixels) [Base, Listed];
            TexImage2D(target: Enum, level: Int, internal_format: Enum, width: Int, height: Int,
                border: Int, format: Enum, ty: Enum, pixels: InPixels)
                [Base, Listed, glow.tex_image_2d];
            TexImage3D(target: Enum, level: Int, internal_format: Enum, width: Int, height: Int,
                depth: Int, border: Int, format: Enum, ty: Enum, pixels: InPixels)
                [Texture3d, Listed, glow.tex_image_3d];
            TexSubImage1D(target: Enum, level: Int, xoffset: Int, width: Int, format: Enum, ty: Enum,
                pixels: InPixels) [OpenGl11, Listed];
            TexSubImage2D(target: Enum, level: Int, xoffset: Int, yoffset: Int, width: Int, height: Int,
                format: Enum, ty: Enum, pixels: InPixels) [OpenGl11, Listed, glow.tex_sub_image_2d];
            TexSubImage3D(target: Enum, level: Int, xoffset: Int, yoffset: Int, zoffset: Int,
                width: Int, height: Int, depth: Int, format: Enum, ty: Enum, pixels: InPixels)
                [Texture3d, Listed, glow.tex_sub_image_3d];
            CopyTexImage1D(target: Enum, level: Int, internal_format: Enum, x: Int, y: Int, width: Int,
                border: Int) [OpenGl11, Listed];
            CopyTexImage2D(target: Enum, level: Int, internal_format: Enum, x: Int, y: Int, width: Int,
                height: Int, border: Int) [OpenGl11, Listed, glow.copy_tex_image_2d];
            CopyTexSubImage1D(target: Enum, level: Int, xoffset: Int, x: Int, y: Int, width: Int)
                [OpenGl11, Listed];
            CopyTexSubImage2D(target: Enum, level: Int, xoffset: Int, yoffset: Int, x: Int, y: Int,
                width: Int, height: Int) [OpenGl11, Listed, glow.copy_tex_sub_image_2d];
            CopyTexSubImage3D(target: Enum, level: Int, xoffset: Int, yoffset: Int, zoffset: Int,
                x: Int, y: Int, width: Int, height: Int)
                [Texture3d, Listed, glow.copy_tex_sub_image_3d];
            GetTexImage(target: Enum, level: Int, format: Enum, ty: Enum, pixels: OutPixels)
                [Base, Immediate, glow.get_tex_image];
            BindTexture(target: Enum, texture: Uint) [OpenGl11, Listed, glow.bind_texture];
            DeleteTextures(count: Int, textures: InUints) [OpenGl11, Immediate];
            TexParameteri(target: Enum, pname: Enum, param: Int)
                [Base, Listed, glow.tex_parameter_i32];
            TexParameterf(target: Enum, pname: Enum, param: Float)
                [Base, Listed, glow.tex_parameter_f32];
            TexEnvi(target: Enum, pname: Enum, param: Int) [Base, Listed];
            TexEnvf(target: Enum, pname: Enum, param: Float) [Base, Listed];
            TexEnvfv(target: Enum, pname: Enum, params: InFloats) [Base, Listed];

            Begin(mode: Primitive) [Base, Listed];
            End() [Base, Listed];
            Vertex2f(x: Float, y: Float) [Base, Listed];
            Vertex2i(x: Int, y: Int) [Base, Listed];
            Vertex3f(x: Float, y: Float, z: Float) [Base, Listed];
            Rectf(x1: Float, y1: Float, x2: Float, y2: Float) [Base, Listed];
            Recti(x1: Int, y1: Int, x2: Int, y2: Int) [Base, Listed];
            PolygonMode(face: Enum, mode: Enum) [Base, Listed, glow.polygon_mode];
            CullFace(face: Enum) [Base, Listed, glow.cull_face];
            FrontFace(mode: Enum) [Base, Listed, glow.front_face];
            ShadeModel(mode: Enum) [Base, Listed];
            Viewport(x: Int, y: Int, width: Int, height: Int) [Base, Listed, glow.viewport];
            Color3f(red: Float, green: Float, blue: Float) [Base, Listed];
            Color4f(red: Float, green: Float, blue: Float, alpha: Float) [Base, Listed];
            Color3ub(red: Ubyte, green: Ubyte, blue: Ubyte) [Base, Listed];
            Color4ub(red: Ubyte, green: Ubyte, blue: Ubyte, alpha: Ubyte) [Base, Listed];
            Indexi(index: Int) [Base, Listed];
            TexCoord2f(s: Float, t: Float) [Base, Listed];
            TexCoord3f(s: Float, t: Float, r: Float) [Base, Listed];

            Clear(mask: ServerMask) [Base, Listed, glow.clear];
            ClearColor(red: Float, green: Float, blue: Float, alpha: Float)
                [Base, Listed, glow.clear_color];
            ClearDepth(depth: Double) [Base, Listed, glow.clear_depth_f64];
            ClearStencil(stencil: Int) [Base, Listed, glow.clear_stencil];
            ClearIndex(index: Float) [Base, Listed];
            ColorMask(red: Boolean, green: Boolean, blue: Boolean, alpha: Boolean) [Base, Listed];
            DepthMask(flag: Boolean) [Base, Listed];
            StencilMask(mask: Uint) [Base, Listed, glow.stencil_mask];
            DepthFunc(func: Enum) [Base, Listed, glow.depth_func];
            Scissor(x: Int, y: Int, width: Int, height: Int) [Base, Listed, glow.scissor];
            AlphaFunc(func: Enum, reference: Float) [Base, Listed];
            StencilFunc(func: Enum, reference: Int, mask: Uint) [Base, Listed, glow.stencil_func];
            StencilOp(fail: Enum, depth_fail: Enum, depth_pass: Enum)
                [Base, Listed, glow.stencil_op];
            BlendFunc(source: Enum, destination: Enum) [Base, Listed, glow.blend_func];
            LogicOp(op: Enum) [Base, Listed];
            Fogi(pname: Enum, param: Int) [Base, Listed];
            Fogf(pname: Enum, param: Float) [Base, Listed];
            Fogfv(pname: Enum, params: InFloats) [Base, Listed];
            UseProgram(program: Uint) [Shaders, Listed, own.use_program];
            BindFramebuffer(target: Enum, framebuffer: Uint)
                [Framebuffers, Immediate, own.bind_framebuffer];
            FramebufferTexture2D(target: Enum, attachment: Enum, texture_target: Enum, texture: Uint,
                level: Int) [Framebuffers, Immediate, glow.framebuffer_texture_2d];
            CheckFramebufferStatus(target: Enum)
                [Framebuffers, Immediate, glow.check_framebuffer_status];

            BindBuffer(target: Enum, buffer: Uint) [PixelBuffers, Immediate, glow.bind_buffer];
            BufferData(target: Enum, size: Int, data: InBytes, usage: Enum)
                [PixelBuffers, Immediate];
            BufferSubData(target: Enum, offset: Int, size: Int, data: InBytes)
                [PixelBuffers, Immediate];
            GetBufferSubData(target: Enum, offset: Int, size: Int, data: OutBytes)
                [PixelBuffers, Immediate];
            MapBuffer(target: Enum, access: Enum) [PixelBuffers, Immediate, own.map_buffer];
            UnmapBuffer(target: Enum) [PixelBuffers, Immediate];
            DeleteBuffers(count: Int, buffers: InUints) [PixelBuffers, Immediate];

            NewList(list: Uint, mode: Enum) [Base, Immediate];
            EndList() [Base, Immediate];
            CallList(list: Uint) [Base, Listed];
            DeleteLists(list: Uint, range: Int) [Base, Immediate];
            PushAttrib(mask: ServerMask) [Base, Listed];
            PopAttrib() [Base, Listed];
            PushClientAttrib(mask: ClientMask) [OpenGl11, Immediate];
            PopClientAttrib() [OpenGl11, Immediate];
        }
    };
}
