---@meta swme.solver
-- The native module swme.solver. swme.h says what the calls of the same names do.

---@class LoadedKernel
---@field model string
---@field moments integer
---@field degree integer
---@field always_hyperbolic boolean
---@field contraction string
---@field node_loop string
---@field instruction_set string
---@field lanes integer
---@field flops_per_node number
---@field channel boolean
---@field tracers integer
---@field variables integer
---@field own_files string? Of a linked kernel.
---@field tile_rows integer? Of a linked kernel, as tuned.
---@field laws table<string, LawDescription>

---@alias Varying number|fun(time: number): number

---@class SolverSide
---@field kind "periodic"|"wall"|"open"|"prescribed"|"normal_flow"|"rating"|"incoming"
---@field discharge Varying?
---@field depth Varying?
---@field surface Varying?
---@field slope number?
---@field rating (fun(surface: number): number)?
---@field incoming Varying?
---@field level number?
---@field next_row (fun(time: number): number)?
---@field moments (Varying[]|fun(time: number): number[])?
---@field tracers table<string, Varying>?

---@class SolverSource
---@field rate Varying
---@field from number?
---@field to number?
---@field tracers table<string, Varying>?
---@field next_row (fun(time: number): number)?

---@class SolverConfig What is absent takes the library's default. Words are those of a case.
---@field domain number[]?
---@field elements integer?
---@field gravity number?
---@field left SolverSide?
---@field right SolverSide?
---@field friction table? `law`, `integration`, `mixing`, `side_walls`, and the law's parameters by name.
---@field flux string?
---@field indicator string? "none" for no shock capturing.
---@field max_blend number?
---@field wet_dry boolean?
---@field dry_depth number?
---@field cfl number?
---@field step number?
---@field wave_speed string?
---@field manufactured userdata? A tape.
---@field threads integer?
---@field tile_rows integer?
---@field envelope boolean?
---@field arrival_depth number?
---@field faces number[]? Their elements are split evenly, to make `elements`.
---@field slope number?
---@field rain SolverSource?
---@field infiltration SolverSource?
---@field inflows SolverSource[]?
---@field tracers string[]? The names that sides and sources use.

---@class Progress The fields of swme_progress.
---@field time number
---@field last_step number
---@field steps integer
---@field stages integer
---@field rejected_steps integer
---@field implicit_steps integer
---@field ends table<string, EndMemory>? For set_progress.
---@field accounts Accounts? Likewise.

---@class Accounts The fields of swme_progress that only a channel has.
---@field ledger number[]
---@field ledger_remainder number[]
---@field tracer_ranges { least: number, most: number }[]

---@class EndMemory The fields of swme_end_memory.
---@field river boolean
---@field slope number
---@field adrift_since number

---@class Plan
---@field step number
---@field cfl number
---@field implicit_friction boolean
---@field wet_dry boolean
---@field threads integer
---@field tile_rows integer

---@alias Fill fun(x: number, bottom: number, out: number[]) Sets the conserved values.

---@class Direct A case's own function, which is called under its limits with nothing in between.
---@field call function Of x, and of `time` if that is set.
---@field time number?
---@field settle fun(x, time, ok: boolean, result, bottom, out): number? Takes over from there if the
---call failed, or gave more than plain numbers.

---@alias Bed number|Direct|fun(x: number): number

---@class Solver To be closed. Arrays are strings of doubles, by default for all the elements.
---@field initialize fun(self, bottom: Bed, state: (Fill|Direct)?)
---@field initialize_width fun(self, width: number|fun(x: number): number)
---@field initialize_friction fun(self, values: (fun(x: number): number), place: integer)
---@field advance fun(self, time: number)
---@field advance_steps fun(self, time: number, steps: integer)
---@field progress fun(self): Progress
---@field set_progress fun(self, progress: Progress|{})
---@field ends fun(self): table<"left"|"right", EndMemory?>
---@field accounts fun(self): Accounts
---@field find_sheared_bore fun(self): number?
---@field plan fun(self): Plan
---@field totals fun(self): table<string|integer, number> Its list has the tracers' masses.
---@field positions fun(self, first: integer?, count: integer?): string
---@field bottom fun(self, first: integer?, count: integer?): string
---@field state fun(self, first: integer?, count: integer?): string
---@field width fun(self, first: integer?, count: integer?): string
---@field envelope fun(self, first: integer?, count: integer?): string
---@field set_width fun(self, bytes: string, first: integer?)
---@field set_envelope fun(self, bytes: string, first: integer?)
---@field set_bottom fun(self, bytes: string, first: integer?)
---@field set_state fun(self, bytes: string, first: integer?)
---@field sample fun(self, x: number): number, ... The bed, depth, velocity, moments and tracers.
---@field sample_width fun(self, x: number): number
---@field compare fun(self, bottom: Bed, state: Fill|Direct): number[], number[]
---@field measure_peak fun(self, seconds: number): number
---@field close fun(self)

---@class SolverModule
---@field load_kernel fun(path: string): LoadedKernel
---@field linked_kernel fun(): LoadedKernel?
---@field memory_needed fun(kernel: LoadedKernel, config: SolverConfig): integer
---@field create fun(kernel: LoadedKernel, config: SolverConfig): Solver
