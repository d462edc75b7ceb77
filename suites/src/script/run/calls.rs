//! Calls a function: the script's own, one of OpenGL's, or one that is passed over.

use super::machine::{Machine, Meaning, Run, Stop};
use super::types::Type;
use super::value::{Cause, Place, Value};
use crate::script::harmless::{changes_matrix, is_harmless, is_window_system};
use crate::script::numbers::Scalar;
use crate::script::source::{Span, did_you_mean};
use crate::script::spelling::core_name;
use crate::script::syntax::tree::{Expression, Function, Invocation, Kind};
use pixelproof_oracle::Visual;
use pixelproof_oracle::internal::{SIGNATURES, Window};
use std::rc::Rc;

/// In the order of [`Machine::object_names`].
const NAME_MAKERS: [&str; 4] = ["glGenTextures", "glGenBuffers", "glGenLists", "glGenFramebuffers"];

impl<'a> Machine<'a> {
    pub fn invoke(&mut self, call: &Invocation<'a>, span: Span, is_used: bool) -> Run<Value> {
        if let Some(function) = self.functions.get(call.name).cloned() {
            self.check_no_expectation(call)?;
            self.check_count(call, function.parameters.len(), span)?;
            let arguments =
                call.arguments.iter().map(|it| self.evaluate(it)).collect::<Run<_>>()?;
            return self.enter(&function, arguments);
        } else if let Some(spelling) = call.spelling {
            return self.send(call, spelling, is_used);
        }
        let maker = NAME_MAKERS.iter().position(|it| it.eq_ignore_ascii_case(core_name(call.name)));
        let value = match maker {
            Some(kind) => self.make_names(kind, call, span)?,
            None => match self.library(call, span)? {
                Some(value) => value,
                None if is_harmless(call.name) => self.pass_over(call, span)?,
                None => return Err(self.not_known(call)),
            },
        };
        self.check_no_expectation(call).map(|()| value)
    }

    fn not_known(&self, call: &Invocation) -> Stop {
        let mut own: Vec<&str> = self.functions.keys().copied().collect();
        own.sort_unstable();
        let known = SIGNATURES.iter().map(|known| known.name).chain(NAME_MAKERS).chain(own);
        let help = match call.name.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("gl")) {
            _ if ["repeat", "filled"].iter().any(|word| word.eq_ignore_ascii_case(call.name)) => {
                Some("it stands only among the arguments of a call of OpenGL".into())
            }
            _ if changes_matrix(call.name) => Some(
                "there are no matrices: leave it out, and give positions from -1 to 1 or with glWindowPos".into()),
            true => did_you_mean(call.name, known),
            false => did_you_mean(call.name, known.chain(["repeat", "filled"]))
                .or(Some("paste its definition too, or leave the call out".into())),
        };
        self.text.fault(call.name_span, "is not a call that pixelproof knows").help(help).into()
    }

    fn check_no_expectation(&self, call: &Invocation) -> Run<()> {
        call.expected
            .as_ref()
            .map_or(Ok(()), |(arrow, _)| Err(self.nothing_to_check(call.name, *arrow)))
    }

    pub fn check_count(&self, call: &Invocation, count: usize, span: Span) -> Run<()> {
        let (name, given) = (call.name, call.arguments.len());
        let noun = if count == 1 { "argument" } else { "arguments" };
        let message = || format!("{name} takes {count} {noun}, and is given {given}");
        if given == count { Ok(()) } else { Err(self.text.error(span, message()).into()) }
    }

    /// Runs a function. The parameters that have no argument have no value.
    pub fn enter(&mut self, function: &Rc<Function<'a>>, arguments: Vec<Value>) -> Run<Value> {
        let (name, returns) = (function.name, self.resolve(&function.returns)?);
        if self.is_dry {
            return Ok(Value::Unknown(returns, Cause::Unset(function.span)));
        }
        self.called.insert(name);
        self.frame += 1;
        let (scope, mut arguments) = (self.open_scope(), arguments.into_iter());
        // A call in doubt still has its own arguments for certain.
        let (doubt, was_lenient) = (self.doubt.take(), std::mem::take(&mut self.is_lenient));
        for parameter in &function.parameters {
            let ty = match self.resolve(&parameter.ty)? {
                Type::Array(element, _) => Type::Pointer(element),
                ty => ty,
            };
            let value = arguments.next().unwrap_or_else(|| {
                let what = format!("the parameter `{}`: add a call of {name}", parameter.name);
                Value::Unknown(ty.clone(), Cause::new(what))
            });
            let place = match (self.create(ty, None, false, parameter.span)?, &value) {
                (Place::Hollow(ty, _), Value::Unknown(_, cause)) => {
                    Place::Hollow(ty, cause.clone())
                }
                (Place::Hollow(..), _) => {
                    return Err(self.fault(parameter.ty.span, "has a type that is not understood"));
                }
                (place, _) => place,
            };
            self.keep(&place, None);
            self.store(&place, value, parameter.span)?;
            self.declare(parameter.name, Meaning::Variable(place));
        }
        self.doubt = doubt;
        let flow = self.block(&function.body)?;
        self.close_scope(scope);
        (self.frame, self.is_lenient) = (self.frame - 1, was_lenient);
        match self.returned(flow)? {
            Some(Value::Record(..)) => {
                Err(self.fault(function.span, "returns a struct, which is not followed"))
            }
            Some(Value::Void) | None if !matches!(returns, Type::Void) => {
                Ok(Value::Unknown(returns, Cause::new(format!("{name}, which returns nothing"))))
            }
            value => self.convert(value.unwrap_or(Value::Void), &returns, function.span),
        }
    }

    /// `glGen*`. It is not sent: a compatibility context lets a script choose its own names.
    fn make_names(&mut self, kind: usize, call: &Invocation<'a>, span: Span) -> Run<Value> {
        let is_list = NAME_MAKERS[kind] == "glGenLists";
        self.check_count(call, if is_list { 1 } else { 2 }, span)?;
        if self.is_dry {
            return Ok(Value::Unknown(Type::UINT, Cause::Unset(span)));
        }
        let count = self.natural(&call.arguments[0])?;
        let before = self.object_names[kind];
        let last = u32::try_from(count).ok().and_then(|count| before.checked_add(count));
        self.object_names[kind] = last.ok_or_else(|| self.fault(span, "runs out of names"))?;
        let name = |at: usize| {
            Value::Number(Scalar::uint(if count == 0 { 0 } else { before + 1 + at as u32 }))
        };
        if is_list {
            return Ok(name(0));
        }
        let target = &call.arguments[1];
        if let Kind::AddressOf(variable) = &target.kind
            && let Kind::Name(name) = variable.kind
        {
            self.declare_if_new(name, Type::UINT, variable.span)?;
        }
        let address = self.address(target)?;
        for at in 0..count {
            self.spend(1, span)?;
            let place = Place::At(self.moved(address, 4 * at as i128, span)?, Type::UINT);
            self.store(&place, name(at), target.span)?;
        }
        Ok(Value::Void)
    }

    /// Evaluates arguments for their effects alone. They may hold names from any header.
    pub fn unused_arguments(&mut self, arguments: &[Expression<'a>]) -> Run<Vec<Value>> {
        let was_lenient = std::mem::replace(&mut self.is_lenient, true);
        let values = arguments.iter().filter(|it| !matches!(it.kind, Kind::List(None, _)));
        let values = values.map(|argument| self.evaluate(argument)).collect();
        self.is_lenient = was_lenient;
        values
    }

    /// Makes unknown all that a function could have written through this argument.
    pub fn forget_behind(&mut self, argument: &Value, cause: &Cause, span: Span) -> Run<()> {
        if let Value::Pointer(address, _) = argument
            && let Ok((_, tail)) = self.memory.tail(*address)
        {
            self.spend_bytes(tail.len(), span)?;
            self.memory.forget(*address, tail.len(), cause.clone()).ok();
        }
        Ok(())
    }

    fn pass_over(&mut self, call: &Invocation<'a>, span: Span) -> Run<Value> {
        let (name, arguments) = (call.name, self.unused_arguments(&call.arguments)?);
        let cause =
            Cause::new(format!("what {name} gives on line {}, which is not sent", call.line));
        self.spend(100, span)?;
        if self.is_dry {
            return Ok(Value::Unknown(Type::Opaque, cause));
        }
        self.passed_over.insert(name);
        if is_window_system(name) && name != "glutInit" || name.starts_with("glGe") {
            arguments.iter().try_for_each(|it| self.forget_behind(it, &cause, span))?;
        }
        self.glut(call, &arguments)?;
        Ok(Value::Unknown(Type::Opaque, cause))
    }

    /// The part of GLUT that decides what a program draws: its window, and one frame.
    fn glut(&mut self, call: &Invocation<'a>, arguments: &[Value]) -> Run<()> {
        let script = &mut self.script;
        match (call.name, &call.arguments[..], arguments) {
            (
                "glutReshapeFunc" | "glutDisplayFunc",
                [Expression { kind: Kind::Name(name), .. }],
                _,
            ) => {
                self.callbacks[usize::from(call.name == "glutDisplayFunc")] = Some(name);
            }
            // GLUT_INDEX is the lowest bit.
            ("glutInitDisplayMode", _, [Value::Number(mode)]) if mode.real() % 2.0 == 1.0 => {
                script.visual = Visual::ColorIndex;
            }
            ("glutInitWindowSize", _, [Value::Number(width), Value::Number(height)]) => {
                let [width, height] = [width, height].map(|side| side.real() as i32);
                let are_legal =
                    [width, height].iter().all(|it| (1..=Window::LONGEST_SIDE).contains(it));
                if !are_legal || (width * height) as usize > Window::MOST_PIXELS {
                    return Err(self.fault(call.name_span, "asks for a window past the limits"));
                }
                (script.width, script.height) = (width, height);
            }
            ("glutMainLoop", ..) => {
                let size =
                    [script.width, script.height].map(|side| Value::Number(Scalar::int(side)));
                for name in self.callbacks.into_iter().flatten() {
                    if let Some(function) = self.functions.get(name).cloned() {
                        self.enter(&function, size.to_vec())?;
                    }
                }
                return Err(Stop::Exit);
            }
            _ => {}
        }
        Ok(())
    }
}
