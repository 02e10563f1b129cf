//! The tokens of OCaml.

use crate::Symbol;

macro_rules! tokens {
    (keywords { $($keyword:ident $word:literal)* } signs { $($sign:ident $text:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Tok {
            $($keyword,)*
            $($sign,)*
            Lower(Symbol),
            Upper(Symbol),
            /// `~name:`
            Label(Symbol),
            /// `?name:`
            OptionalLabel(Symbol),
            /// An index into the lexer's constants.
            Constant(u32),
            /// `{%name|...|}`, or `{%%name|...|}` for an item: the name, and a constant.
            QuotedExtension { item: bool, name: Symbol, text: u32 },
            Prefix(Symbol),
            Infix(Infix, Symbol),
            HashOperator(Symbol),
            /// `.%`, without the dot.
            DotOperator(Symbol),
            LetOperator(Symbol),
            AndOperator(Symbol),
            /// An index into the lexer's errors.
            Error(u32),
            Eof,
        }

        impl Tok {
            pub(crate) fn keyword(word: &str) -> Option<Tok> {
                match word {
                    $($word => Some(Tok::$keyword),)*
                    "mod" | "land" | "lor" | "lxor" => Some(Tok::Infix(Infix::Product, word.into())),
                    "lsl" | "lsr" | "asr" => Some(Tok::Infix(Infix::Power, word.into())),
                    "or" => Some(Tok::Infix(Infix::Or, word.into())),
                    _ => None,
                }
            }

            /// How a keyword or sign is written.
            pub(crate) fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Tok::$keyword => Some($word),)*
                    $(Tok::$sign => Some($text),)*
                    _ => None,
                }
            }
        }
    };
}

tokens! {
    keywords {
        And "and" As "as" Assert "assert" Begin "begin" Class "class" Constraint "constraint" Do "do"
        Done "done" Downto "downto" Effect "effect" Else "else" End "end" Exception "exception"
        External "external" False "false" For "for" Fun "fun" Function "function" Functor "functor"
        If "if" In "in" Include "include" Inherit "inherit" Initializer "initializer" Lazy "lazy"
        Let "let" Match "match" Method "method" Module "module" Mutable "mutable" New "new"
        Nonrec "nonrec" Object "object" Of "of" Open "open" Private "private" Rec "rec" Sig "sig"
        Struct "struct" Then "then" To "to" True "true" Try "try" Type "type" Val "val"
        Virtual "virtual" When "when" While "while" With "with" Underscore "_"
    }
    signs {
        LParen "(" RParen ")" LBracket "[" RBracket "]" LBrace "{" RBrace "}"
        LArray "[|" RArray "|]" LOverride "{<" ROverride ">}" LBracketLess "[<" LBracketGreater "[>"
        LAttribute "[@" LItemAttribute "[@@" LFloatingAttribute "[@@@"
        LExtension "[%" LItemExtension "[%%"
        Ampersand "&" Arrow "->" Backquote "`" Bang "!" Bar "|" Colon ":" ColonColon "::"
        ColonEqual ":=" ColonGreater ":>" Comma "," Dot "." DotDot ".." Equal "=" Greater ">" Hash "#"
        Less "<" LeftArrow "<-" Minus "-" MinusDot "-." Percent "%" Plus "+" PlusDot "+."
        PlusEqual "+=" Question "?" Quote "'" Semi ";" SemiSemi ";;" Star "*" Tilde "~"
    }
}

/// The precedence class of an infix operator, which its first characters decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Or,
    And,
    Comparison,
    Concatenation,
    Sum,
    Product,
    Power,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Tok,
    pub start: u32,
    pub end: u32,
}
