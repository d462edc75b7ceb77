//! Exports functions under OpenGL's names, and lists them for `pixelproof_get_proc_address`.

/// Each function is defined twice. The dynamic linker may take an exported name to mean another
/// library's function of that name, so the list has the address of the one that is not exported.
macro_rules! export {
    ($($name:expr => fn $function:ident($($param:ident: $ty:ty),*) -> $returns:ty $body:block)*) => {
        $(
            #[allow(non_snake_case, clippy::too_many_arguments)]
            unsafe extern "system" fn $function($($param: $ty),*) -> $returns $body

            const _: () = {
                #[unsafe(export_name = $name)]
                unsafe extern "system" fn exported($($param: $ty),*) -> $returns {
                    // SAFETY: the two have the same conditions.
                    unsafe { $function($($param),*) }
                }
            };
        )*

        /// The function of this name, if this file has it.
        pub fn address(name: &str) -> Option<*mut std::ffi::c_void> {
            $(if name == $name {
                return Some($function as *mut std::ffi::c_void);
            })*
            None
        }
    };
}
pub(crate) use export;
