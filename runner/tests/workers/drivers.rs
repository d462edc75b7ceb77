//! The drivers that this test program serves, by the name after `--driver osmesa:`.

use crate::doubles::tampering::{Gl, On, values};
use crate::doubles::{Tamper, Tampered, faulty, legal};
use pixelproof::oracle::Call::{self, *};
use pixelproof::oracle::internal::Window;
use pixelproof::oracle::{Data, Element, Observation, Profile, Source, Visual, gl};
use pixelproof::{Driver, DriverError};
use std::sync::Arc;
use std::time::Duration;

pub const HOSTILE: &str = "<script>alert(1)</script> ]]> */ | `x` \u{1B}[31m\u{202E}\n#";

/// Does something drastic when the red map is given three entries as floats.
fn on_three_entries(act: fn()) -> Tamper {
    On("glPixelMapfv PIXEL_MAP_R_TO_R").does(move |gl, call, observation| {
        if call.number("size") == Some(3.0) {
            act();
        }
        gl.pass(call, observation);
    })
}

/// One driver with several faults, each in functions of its own.
fn several(parts: Vec<(&'static str, Tamper)>) -> Tamper {
    Arc::new(move |gl, call, observation| {
        match parts.iter().find(|(function, _)| call.name().starts_with(function)) {
            Some((_, tamper)) => tamper(gl, call, observation),
            None => gl.pass(call, observation),
        }
    })
}

/// Once the green map has had 31 entries, it comes back wrong as uints for as long as the context lives.
fn leaks_across_cases() -> Tamper {
    Arc::new(|gl, call, observation| {
        gl.pass(call, observation);
        match call {
            PixelMapusv { map: gl::PIXEL_MAP_G_TO_G, size: 31, .. } => gl.memory = vec![Flush {}],
            GetPixelMapuiv { map: gl::PIXEL_MAP_G_TO_G, .. } if !gl.memory.is_empty() => {
                observation.output_mut()[3] ^= 0x80
            }
            _ => {}
        }
    })
}

/// A texture with the name of a deleted one takes no image.
fn loses_reused_textures() -> Tamper {
    Arc::new(|gl, call, observation| match call {
        TexImage2D { .. } if !gl.memory.is_empty() => {}
        _ => {
            gl.memory.extend(matches!(call, DeleteTextures { .. }).then_some(Flush {}));
            gl.pass(call, observation);
        }
    })
}

fn starts_with_a_red_map() -> Tamper {
    Arc::new(|gl, call, observation| {
        if gl.memory.is_empty() {
            let values = Data::new(Element::Float, [1, 1]).into();
            gl.send(&PixelMapfv { map: gl::PIXEL_MAP_R_TO_R, size: 2, values });
            gl.memory.push(Flush {});
        }
        gl.pass(call, observation);
    })
}

fn sound() -> Tamper {
    Arc::new(|gl, call, observation| gl.pass(call, observation))
}

/// A driver that says something else about itself.
struct Renamed(Box<dyn Driver>, &'static str);

impl Driver for Renamed {
    fn profile(&self) -> Profile {
        let mut profile = self.0.profile();
        profile.renderer = self.1.into();
        profile
    }

    fn restart(&mut self, visual: Visual) -> Result<(), DriverError> {
        self.0.restart(visual)
    }

    fn restart_with(&mut self, window: Window) -> Result<(), DriverError> {
        self.0.restart_with(window)
    }

    fn call(&mut self, call: &Call, observation: &mut Observation) {
        self.0.call(call, observation);
    }
}

pub fn open(name: &str) -> Result<Box<dyn Driver>, DriverError> {
    let Some(name) = name.strip_prefix("osmesa:") else { return pixelproof::internal::open(name) };
    let others = [crate::helpers::open, crate::recovery::open, crate::effort::open];
    if let Some(driver) = others.into_iter().find_map(|open| open(name)) {
        return Ok(driver);
    }
    let renamed = |tamper: Tamper, renderer| {
        Ok(Box::new(Renamed(Box::new(Tampered::new(tamper)), renderer)) as Box<dyn Driver>)
    };
    let tamper = match name {
        "aborts" => on_three_entries(|| std::process::abort()),
        "exits" => on_three_entries(|| std::process::exit(0)),
        "panics" => on_three_entries(|| panic!("the driver's own bug")),
        "hangs" => on_three_entries(|| {
            std::fs::write("hanging", std::process::id().to_string()).unwrap();
            std::thread::sleep(Duration::from_secs(600));
        }),
        "floods" => on_three_entries(|| {
            loop {
                eprintln!("{}", "again ".repeat(100));
            }
        }),
        "devours" => on_three_entries(|| {
            // It stops at 2 GB, so that a test that fails does no harm.
            for _ in 0..1024 {
                std::hint::black_box(vec![1u8; 2 << 20].leak());
                std::thread::sleep(Duration::from_millis(2));
            }
        }),
        "chatters" => on_three_entries(|| println!("{{\"Done\": 1}} on standard output")),
        "dies_at_start" => std::process::abort(),
        "starts_with_a_red_map" => starts_with_a_red_map(),
        "loses_reused_textures" => loses_reused_textures(),
        "leaks" => leaks_across_cases(),
        "truncates_store_modes" => On("glPixelStoref").changes("param", f64::trunc),
        "stipple_query_is_silent_in_a_primitive" => {
            On("glGetPolygonStipple").when(|gl| gl.inside, |_, _, _| {})
        }
        "takes_any_alignment" => On("glPixelStore").when(Gl::is_plain, |gl, call, observation| {
            let names = [gl::PACK_ALIGNMENT, gl::UNPACK_ALIGNMENT].map(|name| Some(name.into()));
            if !names.contains(&call.number("pname")) || gl.error_of(call) == gl::NO_ERROR {
                gl.pass(call, observation);
            }
        }),
        "ignores_clear_and_draw_maps" => several(vec![
            (
                "glClear",
                Arc::new(|gl, call, observation| {
                    if !matches!(call, Clear { .. }) {
                        gl.pass(call, observation);
                    }
                }),
            ),
            ("glDrawPixels", On("glDrawPixels").ignores(gl::MAP_COLOR)),
        ]),
        "listed_bitmap_ignores_row_length" => On("glBitmap").when(
            |gl| gl.compiling,
            |gl, call, observation| {
                let old = gl.get(gl::UNPACK_ROW_LENGTH);
                let is_longer = call.number("width") < Some(old.into());
                gl.set(gl::UNPACK_ROW_LENGTH, if is_longer { 0.0 } else { old });
                gl.pass(call, observation);
                gl.set(gl::UNPACK_ROW_LENGTH, old);
            },
        ),
        "draw_moves_the_raster_position" => On("glDrawPixels").also(|call| {
            let (xmove, bitmap) = (call.number("width")? as f32, Source::Offset(0));
            Some(Bitmap { width: 0, height: 0, xorig: 0.0, yorig: 0.0, xmove, ymove: 0.0, bitmap })
        }),
        "unpacking_ignores_skip_rows" => several(
            ["glBitmap", "glPolygonStipple"]
                .map(|function| (function, On(function).ignores(gl::UNPACK_SKIP_ROWS)))
                .into(),
        ),
        "texture_query_ignores_skip_images" => On("glGetTexImage").ignores(gl::PACK_SKIP_IMAGES),
        "list_unbinds_the_buffer" => On("glCallList")
            .also(|_| Some(BindBuffer { target: gl::PIXEL_UNPACK_BUFFER, buffer: 0 })),
        "map_query_halves" => On("glGetPixelMapuiv").returns(|entry| (entry / 2.0).floor()),
        "has_one_wrong_value" => {
            On("glPixelMapusv").reads(|entry| if entry == 12345.0 { 12349.0 } else { entry })
        }
        "aborts_on_one_value" => On("glPixelMapusv").does(|gl, call, observation| {
            assert!(!values(call).contains(&12345.0));
            gl.pass(call, observation);
        }),
        "hostile" => return renamed(faulty::named("one_is_not_the_largest_uint"), HOSTILE),
        "sound" => return renamed(sound(), "Sound test driver"),
        "faulty" | "crashing" => {
            let mut parts = vec![
                ("glGetPixelMapuiv", faulty::named("one_is_not_the_largest_uint")),
                ("glGetPolygonStipple", faulty::named("stipple_query_zeroes_padding")),
                ("glPixelMapuiv", faulty::named("i_to_i_takes_any_size")),
                ("glCopyPixels", faulty::named("copy_ignores_alpha_bias")),
            ];
            if name == "crashing" {
                parts.splice(2.., [("glPixelMapfv", on_three_entries(|| std::process::exit(3)))]);
            }
            return renamed(
                several(parts),
                if name == "faulty" { "Faulty test driver" } else { "Crashing test driver" },
            );
        }
        _ => match legal::catalogue().into_iter().find(|(legal, _)| *legal == name) {
            Some((_, driver)) => return Ok(Box::new(driver)),
            None => faulty::named(name),
        },
    };
    Ok(Box::new(Tampered::new(tamper)))
}
