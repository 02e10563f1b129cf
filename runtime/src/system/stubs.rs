//! The assembly between generated code and the runtime. Generated code keeps the allocation pointer in `r15`,
//! and preserves only `rbp`.

use super::{allocate, backtrace, barrier, frames};
use crate::abi::{BARRIER_FIELD, HANDLER, YOUNG_END, handler};

unsafe extern "C" {
    /// Calls the program's entry on another stack.
    pub fn mlcc_run(stack: usize, young_top: usize);
    pub fn mlcc_raise();
    pub fn mlcc_marker();
}

core::arch::global_asm!(
    r#"
    .macro function name
    .globl \name
    .type \name, @function
    .p2align 4
    \name:
    .cfi_startproc
    .endm

    .macro end_function name
    .cfi_endproc
    .size \name, . - \name
    .endm

    .macro open_frame
    push rbp
    .cfi_def_cfa_offset 16
    .cfi_offset rbp, -16
    mov rbp, rsp
    .cfi_def_cfa_register rbp
    .endm

    # Calls the function with the program's stack pointer and the allocation pointer, and keeps the program's registers.
    .macro preserving name, callee, allocates
    function \name
    open_frame
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push \register
    .endr
    sub rsp, 256
    and rsp, -16
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps [rsp + 16 * \n], xmm\n
    .endr
    lea rdi, [rbp + 16]
    mov rsi, r15
    call \callee
    .if \allocates
    mov r15, rax
    .endif
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps xmm\n, [rsp + 16 * \n]
    .endr
    lea rsp, [rbp - 72]
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rbp
    pop \register
    .endr
    .cfi_def_cfa rsp, 8
    ret
    end_function \name
    .endm

    .text
    preserving mlcc_collect, {collect}, 1
    preserving mlcc_request, {serve}, 1
    preserving mlcc_make_room, {make_room}, 0

    # A field that holds a young pointer is remembered already.
    function mlcc_remember
    push rax
    push rcx
    .cfi_def_cfa_offset 24
    mov rcx, [{barrier_field}]
    mov rax, [rcx]
    dec rax
    ror rax, 1
    cmp rax, {young_end} / 2
    jb 3f
    2:
    mov rax, [rip + {remembered}]
    cmp rax, [rip + {remembered} + 8]
    jae 4f
    mov [rax], rcx
    add rax, 8
    mov [rip + {remembered}], rax
    3:
    pop rcx
    pop rax
    ret
    4:
    call mlcc_make_room
    jmp 2b
    end_function mlcc_remember

    function mlcc_raise_traced
    open_frame
    mov rbx, rdi
    lea rsi, [rbp + 16]
    call {record}
    mov rdi, rbx
    jmp mlcc_raise
    end_function mlcc_raise_traced

    # The record stays linked: the frame that owns it unlinks it.
    function mlcc_raise
    mov rax, rdi
    mov rcx, [{handler}]
    mov rbp, [rcx + {frame_pointer}]
    mov rsp, [rcx + {stack_pointer}]
    jmp [rcx + {code}]
    end_function mlcc_raise

    # Returned to in place of a frame. Only r11 holds no result.
    function mlcc_marker
    .cfi_undefined rip
    2:
    mov r11, [rip + {markers}]
    sub r11, 16
    mov [rip + {markers}], r11
    cmp rsp, [r11]
    jne 2b
    jmp [r11 + 8]
    end_function mlcc_marker

    function mlcc_run
    .cfi_undefined rip
    .irp register, rbp, rbx, r12, r13, r14, r15
    push \register
    .endr
    mov rbp, rsp
    mov rsp, rdi
    mov r15, rsi
    call mlcc_entry
    mov rsp, rbp
    .irp register, r15, r14, r13, r12, rbx, rbp
    pop \register
    .endr
    ret
    end_function mlcc_run
    "#,
    collect = sym allocate::collect,
    serve = sym allocate::serve,
    make_room = sym barrier::make_room,
    remembered = sym barrier::REMEMBERED,
    record = sym backtrace::record,
    markers = sym frames::MARKERS,
    barrier_field = const BARRIER_FIELD,
    young_end = const YOUNG_END,
    handler = const HANDLER,
    frame_pointer = const handler::FRAME_POINTER,
    stack_pointer = const handler::STACK_POINTER,
    code = const handler::CODE,
);
