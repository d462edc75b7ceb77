//! Drivers whose one fault is in the imaging subset, an extension, generated mipmaps or a
//! framebuffer that a script puts together.

use super::applications::without;
use super::tampering::{Faulty, On};
use pixelproof::oracle::Rule;
use pixelproof::oracle::gl::*;

#[rustfmt::skip]
pub fn catalogue() -> Vec<Faulty> {
    use Rule as R;
    let fault = |name, rule, near, tamper| Faulty { name, rule, near, tamper };
    vec![
        fault("copies_skip_the_last_table", R::ImagingTable, "imaging.color_table", without(On("glCopyPixels"), POST_COLOR_MATRIX_COLOR_TABLE)),
        fault("intensity_tables_leave_alpha", R::ImagingTable, "imaging.color_table", On("glColorTable INTENSITY").takes("internal_format", LUMINANCE)),
        fault("tables_are_not_biased", R::ImagingTable, "imaging.color_table", On("glColorTableParameterfv COLOR_TABLE_BIAS").does_nothing()),
        fault("borders_are_always_constant", R::ImagingConvolution, "imaging.convolution", On("glConvolutionParameteri REPLICATE_BORDER").takes("param", CONSTANT_BORDER)),
        fault("the_border_is_always_black", R::ImagingConvolution, "imaging.convolution", On("glConvolutionParameterfv CONVOLUTION_BORDER_COLOR").does_nothing()),
        fault("reads_skip_the_last_alpha_bias", R::ImagingScaleBias, "imaging.scale_bias", On("glReadPixels").ignores(POST_COLOR_MATRIX_ALPHA_BIAS)),
        fault("textures_are_not_counted", R::ImagingStatistics, "imaging.statistics", without(On("glTexImage1D"), HISTOGRAM)),
        fault("minmax_is_never_a_sink", R::ImagingStatistics, "imaging.statistics", On("glMinmax").takes("is_sink", 0)),
        fault("minmax_query_never_resets", R::ImagingStatistics, "imaging.statistics", On("glGetMinmax").takes("reset", 0)),
        fault("tables_take_any_width", R::ImagingErrors, "imaging.error", On("glColorTable").swallows(INVALID_VALUE)),
        fault("abgr_is_read_as_bgra", R::PackFormat, "read_pixels.abgr", On("glReadPixels ABGR_EXT").takes("format", BGRA)),
        fault("float_luminance_is_fixed_point", R::TextureFloat, "float_texture", On("glTexImage2D LUMINANCE32F_ARB").takes("internal_format", LUMINANCE16)),
        fault("mipmaps_are_not_generated", R::TextureGenerated, "mipmap", On("glGetTexImage").does(|gl, call, out| if call.number("level") == Some(0.0) { gl.pass(call, out) })),
        fault("incomplete_framebuffers_are_drawn_to", R::FramebufferErrors, "framebuffer.incomplete", On("glDrawPixels").swallows(INVALID_FRAMEBUFFER_OPERATION)),
        fault("absent_depths_are_read", R::FramebufferErrors, "framebuffer.without", On("glReadPixels").swallows(INVALID_OPERATION)),
    ]
}
