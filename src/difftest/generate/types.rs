//! The types of generated programs: how to pick, write, print and inhabit them.

use super::Generator;

/// A type variable. Where it is rigid, `w{id}` is a value of it and, if it is data, `s{id}` prints it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub id: u32,
    /// See [`Ty::is_data`].
    pub data: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ty {
    Int,
    Float,
    Int64,
    Int32,
    Bool,
    Char,
    Str,
    Unit,
    Tuple(Vec<Ty>),
    List(Box<Ty>),
    Option(Box<Ty>),
    Array(Box<Ty>),
    Ref(Box<Ty>),
    Lazy(Box<Ty>),
    /// A polymorphic variant with the tags of the prelude's `show_tag`.
    Tag(Box<Ty>),
    Arrow(Box<Ty>, Box<Ty>),
    /// An index into [`Generator::declarations`], and the argument.
    Declared(usize, Box<Ty>),
    /// The prelude's existential type.
    Pack,
    /// The prelude's first-class module.
    Item,
    Var(Variable),
}

/// The parameter of every declared type.
pub const PARAMETER: Variable = Variable { id: 5, data: true };

pub enum Declaration {
    /// The first constructor is not recursive.
    Variant(Vec<(String, Vec<Ty>)>),
    Record(Vec<Field>),
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub mutable: bool,
    pub ty: Ty,
}

pub type Substitution = Vec<(Variable, Ty)>;

pub fn function(params: &[Ty], result: Ty) -> Ty {
    params.iter().rfold(result, |result, param| Ty::Arrow(Box::new(param.clone()), Box::new(result)))
}

impl Ty {
    fn children(&self) -> Vec<&Ty> {
        use Ty::*;
        match self {
            Tuple(items) => items.iter().collect(),
            List(t) | Option(t) | Array(t) | Ref(t) | Lazy(t) | Tag(t) | Declared(_, t) => vec![t],
            Arrow(a, b) => vec![a, b],
            _ => Vec::new(),
        }
    }

    /// Whether it holds no function. Only such values are compared, and only they are put in mutable
    /// places, so that no program can recurse through the store.
    pub fn is_data(&self) -> bool {
        match self {
            Ty::Arrow(..) | Ty::Lazy(_) | Ty::Pack | Ty::Item => false,
            Ty::Var(variable) => variable.data,
            _ => self.children().into_iter().all(Ty::is_data),
        }
    }

    pub fn mentions(&self, test: &impl Fn(Variable) -> bool) -> bool {
        matches!(self, Ty::Var(variable) if test(*variable))
            || self.children().iter().any(|ty| ty.mentions(test))
    }

    pub fn size(&self) -> usize {
        1 + self.children().into_iter().map(Ty::size).sum::<usize>()
    }

    pub fn substitute(&self, substitution: &[(Variable, Ty)]) -> Ty {
        use Ty::*;
        let inner = |ty: &Ty| Box::new(ty.substitute(substitution));
        match self {
            Var(variable) => {
                substitution.iter().find(|(v, _)| v == variable).map_or(self, |(_, ty)| ty).clone()
            }
            Tuple(items) => Tuple(items.iter().map(|item| *inner(item)).collect()),
            List(t) => List(inner(t)),
            Option(t) => Option(inner(t)),
            Array(t) => Array(inner(t)),
            Ref(t) => Ref(inner(t)),
            Lazy(t) => Lazy(inner(t)),
            Tag(t) => Tag(inner(t)),
            Declared(index, t) => Declared(*index, inner(t)),
            Arrow(a, b) => Arrow(inner(a), inner(b)),
            _ => self.clone(),
        }
    }

    /// Extends a substitution of the generic variables so that it turns this type into `target`.
    pub fn fits(&self, target: &Ty, generics: &[Variable], substitution: &mut Substitution) -> bool {
        match (self, target) {
            (Ty::Var(variable), _) if generics.contains(variable) => {
                if let Some((_, known)) = substitution.iter().find(|(other, _)| other == variable) {
                    return known == target;
                }
                substitution.push((*variable, target.clone()));
                !variable.data || target.is_data()
            }
            (Ty::Var(a), Ty::Var(b)) => a == b,
            (Ty::Declared(a, _), Ty::Declared(b, _)) if a != b => false,
            _ if std::mem::discriminant(self) != std::mem::discriminant(target) => false,
            _ => {
                let (own, theirs) = (self.children(), target.children());
                own.len() == theirs.len()
                    && own.iter().zip(theirs).all(|(a, b)| a.fits(b, generics, substitution))
            }
        }
    }

    /// In OCaml's syntax. A variable is written as the parameter of a declaration.
    pub fn written(&self) -> String {
        use Ty::*;
        let parts: Vec<_> = self.children().into_iter().map(Ty::written).collect();
        match self {
            Tuple(_) => format!("({})", parts.join(" * ")),
            Arrow(..) => format!("({})", parts.join(" -> ")),
            List(_) => format!("{} list", parts[0]),
            Option(_) => format!("{} option", parts[0]),
            Array(_) => format!("{} array", parts[0]),
            Ref(_) => format!("{} ref", parts[0]),
            Lazy(_) => format!("{} Lazy.t", parts[0]),
            Tag(_) => format!("[ `Red | `Blue | `One of {0} | `Many of {0} list ]", parts[0]),
            Declared(index, _) => format!("{} t{index}", parts[0]),
            Str => "string".to_owned(),
            Pack => "pack".to_owned(),
            Item => "(module ITEM)".to_owned(),
            Var(_) => "'a".to_owned(),
            Int | Float | Int64 | Int32 | Bool | Char | Unit => format!("{self:?}").to_lowercase(),
        }
    }
}

impl Generator {
    /// Mostly a type that is in use already, so that values meet the places that can take them.
    pub fn any_type(&mut self) -> Ty {
        match self.random.u32(..10) {
            0..4 if !self.scope.is_empty() => {
                let entry = &self.scope[self.scope.len() - 1 - self.random.usize(..self.scope.len().min(8))];
                let usable = entry.generics.is_empty() && entry.labels.is_empty() && entry.ty.size() < 8;
                if usable { entry.ty.clone() } else { self.new_type(1, false) }
            }
            0..8 => self.new_type(1, false),
            _ => self.new_type(2, false),
        }
    }

    pub fn data_type(&mut self) -> Ty {
        Some(self.any_type()).filter(Ty::is_data).unwrap_or_else(|| self.new_type(1, true))
    }

    /// One that can be written down, since it has no variable.
    pub fn closed_type(&mut self, data: bool) -> Ty {
        let rigid = std::mem::take(&mut self.rigid);
        let ty = self.new_type(1, data);
        self.rigid = rigid;
        ty
    }

    pub fn new_type(&mut self, depth: u32, data: bool) -> Ty {
        use Ty::*;
        if depth == 0 || self.chance(35) {
            let variables: Vec<_> = self.rigid.iter().copied().filter(|v| v.data || !data).collect();
            if !variables.is_empty() && self.chance(45) {
                return Var(self.pick(&variables));
            }
            return self.pick(&[
                Int, Int, Int, Int, Float, Float, Float, Int64, Int64, Int32, Bool, Char, Str, Unit,
            ]);
        }
        let inner = |this: &mut Self, data| Box::new(this.new_type(depth - 1, data));
        match self.random.u32(..if data { 14 } else { 20 }) {
            0..3 => Tuple((0..self.pick(&[2, 2, 2, 3, 3, 7])).map(|_| *inner(self, data)).collect()),
            3..5 => List(inner(self, data)),
            5 => Option(inner(self, data)),
            6 => Array(inner(self, true)),
            7..9 => Ref(inner(self, true)),
            9 => Tag(inner(self, data)),
            10..14 if self.declarations.is_empty() => Option(inner(self, data)),
            10..14 => Declared(self.random.usize(..self.declarations.len()), inner(self, true)),
            14..16 => Arrow(inner(self, false), inner(self, false)),
            16 => function(&[*inner(self, false), *inner(self, false)], *inner(self, false)),
            17 => Lazy(inner(self, false)),
            18 => Pack,
            _ => Item,
        }
    }

    /// The constructors of a declared type at an argument; none for a record.
    pub fn constructors(&self, index: usize, argument: &Ty) -> Vec<(String, Vec<Ty>)> {
        let Declaration::Variant(constructors) = &self.declarations[index] else { return Vec::new() };
        let at = |ty: &Ty| ty.substitute(&[(PARAMETER, argument.clone())]);
        constructors.iter().map(|(name, types)| (name.clone(), types.iter().map(at).collect())).collect()
    }

    /// The fields of a declared type at an argument; none for a variant.
    pub fn fields(&self, index: usize, argument: &Ty) -> Vec<Field> {
        let Declaration::Record(fields) = &self.declarations[index] else { return Vec::new() };
        let at = |field: &Field| Field {
            ty: field.ty.substitute(&[(PARAMETER, argument.clone())]),
            ..field.clone()
        };
        fields.iter().map(at).collect()
    }

    /// A short expression of a type, with no effect.
    pub fn simplest(&self, ty: &Ty) -> String {
        use Ty::*;
        let all = |types: &[Ty]| types.iter().map(|ty| self.simplest(ty)).collect::<Vec<_>>().join(", ");
        match ty {
            Int => "1".to_owned(),
            Float => "1.5".to_owned(),
            Int64 => "1L".to_owned(),
            Int32 => "1l".to_owned(),
            Bool => "true".to_owned(),
            Char => "'a'".to_owned(),
            Str => "\"a\"".to_owned(),
            Unit => "()".to_owned(),
            List(_) => "[]".to_owned(),
            Option(_) => "None".to_owned(),
            Array(_) => "[||]".to_owned(),
            Tag(_) => "`Red".to_owned(),
            Tuple(items) => format!("({})", all(items)),
            Ref(inner) => format!("(ref {})", self.simplest(inner)),
            Lazy(inner) => format!("(lazy {})", self.simplest(inner)),
            Arrow(_, result) => format!("(fun _ -> {})", self.simplest(result)),
            Pack => "(Pack (1, string_of_int, succ))".to_owned(),
            Item => "(module struct type t = int let value = 1 let show = string_of_int let step = succ end : ITEM)"
                .to_owned(),
            Var(variable) => format!("w{}", variable.id),
            Declared(index, argument) => match self.constructors(*index, argument).first() {
                Some((name, types)) if types.is_empty() => name.clone(),
                Some((name, types)) => format!("({name} ({}))", all(types)),
                None => {
                    let field = |field: &Field| format!("{} = {}", field.name, self.simplest(&field.ty));
                    format!("{{ {} }}", self.fields(*index, argument).iter().map(field).collect::<Vec<_>>().join("; "))
                }
            },
        }
    }

    /// A function from a type to text. It shows a function by calling it.
    pub fn printer(&self, ty: &Ty) -> String {
        use Ty::*;
        let over = |name: &str, inner: &Ty| format!("(show_{name} {})", self.printer(inner));
        match ty {
            Int => "string_of_int".to_owned(),
            Float => "show_float".to_owned(),
            Int64 => "Int64.to_string".to_owned(),
            Int32 => "Int32.to_string".to_owned(),
            Bool => "string_of_bool".to_owned(),
            Char => "Char.escaped".to_owned(),
            Str => "String.escaped".to_owned(),
            Unit => "show_unit".to_owned(),
            Pack => "show_pack".to_owned(),
            Item => "show_item".to_owned(),
            List(inner) => over("list", inner),
            Option(inner) => over("option", inner),
            Array(inner) => over("array", inner),
            Ref(inner) => over("ref", inner),
            Lazy(inner) => over("lazy", inner),
            Tag(inner) => over("tag", inner),
            Declared(index, argument) => over(&format!("t{index}"), argument),
            Arrow(param, result) => {
                format!("(fun f -> {} (f {}))", self.printer(result), self.simplest(param))
            }
            Var(variable) if variable.data => format!("s{}", variable.id),
            Var(_) => "(fun _ -> \"_\")".to_owned(),
            Tuple(items) => {
                let (pattern, parts) = self.print_parts(items);
                format!("(fun ({pattern}) -> show_all \"(\" \")\" {parts})")
            }
        }
    }

    /// A pattern for values of these types, and the list of their texts.
    pub fn print_parts(&self, types: &[Ty]) -> (String, String) {
        let names: Vec<_> = (0..types.len()).map(|index| format!("p{index}")).collect();
        let parts: Vec<_> =
            types.iter().zip(&names).map(|(ty, name)| format!("{} {name}", self.printer(ty))).collect();
        (names.join(", "), format!("[{}]", parts.join("; ")))
    }
}
