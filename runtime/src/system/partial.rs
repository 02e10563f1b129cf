//! The code of partial applications.
//!
//! A partial application is a closure `[code; function; arguments...]`. Its code gets all the arguments that
//! were missing and then the closure; it puts the held arguments before them, and jumps to the function.
//! Nothing can collect meanwhile, so the kinds of the arguments do not matter.

use crate::abi::{ARGUMENTS, CLOSURE_ARGUMENT};
use crate::layout::{FIELDS_OFFSET, HEADER_OFFSET, PACKING_OFFSET};

core::arch::global_asm!(
    r#"
    # Sets the argument register at `position`, for a closure in rax with `held` arguments that is given
    # `given` more. Registers are set from the last, so no source is lost.
    .macro place register, position, held, given
    .if \position == \held + \given
    mov \register, [rax + {fields} + 8]
    mov r11, [\register + {fields}]
    .elseif \position < \held
    mov \register, [rax + {fields} + 16 + 8 * \position]
    .elseif \position < \held + \given
    take \register, (\position-\held)
    .endif
    .endm

    .macro take register, position
    .set .Lposition, 0
    .irp source, rdi, rsi, rdx, rcx, r8, r9
    .if .Lposition == \position
    mov \register, \source
    .endif
    .set .Lposition, .Lposition + 1
    .endr
    .endm

    .text
    .irp held, 1, 2, 3, 4, 5
    .irp given, 1, 2, 3, 4, 5, 6
    .p2align 4
    .Lpartial_\held\()_\given:
    .if \given == 6
    mov rax, [{closure}]
    .else
    take rax, \given
    .endif
    .if \held + \given < 6
    place r9, 5, \held, \given
    place r8, 4, \held, \given
    place rcx, 3, \held, \given
    place rdx, 2, \held, \given
    place rsi, 1, \held, \given
    place rdi, 0, \held, \given
    jmp r11
    .else
    jmp mlcc_apply_wide_partial
    .endif
    .endr
    .endr

    # Where the arguments outnumber the registers, they are all shifted in memory.
    mlcc_apply_wide_partial:
    mov r11d, {arguments}
    mov [r11], rdi
    mov [r11 + 8], rsi
    mov [r11 + 16], rdx
    mov [r11 + 24], rcx
    mov [r11 + 32], r8
    mov [r11 + 40], r9
    mov esi, [rax + {header}]
    lea rsi, [4 * rsi - 16]
    movzx ecx, byte ptr [rax + {arity}]
    lea rdi, [r11 + rsi]
    2:
    mov rdx, [r11 + 8 * rcx - 8]
    mov [rdi + 8 * rcx - 8], rdx
    dec ecx
    jnz 2b
    3:
    mov rdx, [rax + rsi + {fields} + 8]
    mov [r11 + rsi - 8], rdx
    sub esi, 8
    jnz 3b
    mov rax, [rax + {fields} + 8]
    mov [{closure}], rax
    mov rdi, [r11]
    mov rsi, [r11 + 8]
    mov rdx, [r11 + 16]
    mov rcx, [r11 + 24]
    mov r8, [r11 + 32]
    mov r9, [r11 + 40]
    jmp [rax + {fields}]

    .section .rodata
    .p2align 3
    .irp held, 1, 2, 3, 4, 5
    .globl mlcc_partial_\held
    mlcc_partial_\held:
    .irp given, 1, 2, 3, 4, 5, 6
    .quad .Lpartial_\held\()_\given
    .endr
    .endr
    .text
    "#,
    fields = const FIELDS_OFFSET,
    header = const HEADER_OFFSET,
    arity = const PACKING_OFFSET,
    closure = const CLOSURE_ARGUMENT,
    arguments = const ARGUMENTS,
);
