# The C options for one call's keywords.
mutable struct Options <: Handle
    raw::Raw
    callbacks::Vector{Callback}
end

destroy(options::Options) = @ccall lib.sluice_options_destroy(options::Raw)::Cvoid

"An option's value to be read from a file, as in `fixed_blocks=FromFile(path)`."
struct FromFile
    path::String
end

# Calls f(options). Lists of blocks in files are read for `input`.
function with_options(f, @nospecialize(keywords), input=C_NULL)
    created = create(out -> @ccall(lib.sluice_options_create(out::Out)::Int32), Options, Callback[])
    closing(created) do options
        checked(set!(options, "base", 1))
        for (key, value) in keywords
            name = c_name(key)
            name == "base" && throw(SluiceError(:option, "in Julia the base is always 1"))
            checked(value isa FromFile ? read_option(options, name, value.path, input) :
                    value === nothing && key in (:progress, :assignment) ? Int32(0) :
                    key === :progress ? on_progress(options, Callback(value)) :
                    key === :assignment ? on_assignment(options, Callback(value)) :
                    set!(options, name, value))
        end
        f(options)
    end
end

set!(options, name, value::Union{AbstractString,Symbol}) =
    @ccall lib.sluice_options_set(options::Raw, name::Cstring, string(value)::Cstring)::Int32
set!(options, name, ::Nothing) =
    @ccall lib.sluice_options_set(options::Raw, name::Cstring, C_NULL::Cstring)::Int32
set!(options, name, value::Integer) =
    @ccall lib.sluice_options_set_int(options::Raw, name::Cstring, value::Int64)::Int32
set!(options, name, value::Real) =
    @ccall lib.sluice_options_set_real(options::Raw, name::Cstring, value::Float64)::Int32
set!(options, name, values::Tuple) = set!(options, name, [values...])

for (Element, T, setter) in ((Int32, Int32, :sluice_options_set_ints32),
                             (Integer, Int64, :sluice_options_set_ints64),
                             (Real, Float64, :sluice_options_set_reals))
    @eval set!(options, name, values::AbstractVector{<:$Element}) =
        @ccall lib.$setter(options::Raw, name::Cstring, length(values)::Int64,
                           dense($T, values)::Ptr{$T})::Int32
end

read_option(options, name, path, input) = @ccall lib.sluice_options_set_from_file(
    options::Raw, name::Cstring, path::Cstring, input::Raw)::Int32

function on_progress(options, callback)
    push!(options.callbacks, callback)
    entry = @cfunction(call_progress, Int32, (Raw, Cstring, Int64, Int64, Float64))
    @ccall lib.sluice_options_set_progress(options::Raw, entry::Raw, callback::Any)::Int32
end

function on_assignment(options, callback)
    push!(options.callbacks, callback)
    entry = @cfunction(call_assignment, Int32, (Raw, Int64, Ptr{Int64}, Ptr{Int32}))
    @ccall lib.sluice_options_set_assignment(options::Raw, entry::Raw, callback::Any)::Int32
end

"Lists every option, with its `name`, `type`, `range`, `default`, `help` and `used_by`."
function list_options()
    map(0:@ccall(lib.sluice_option_count()::Int32) - 1) do index
        function field(name)
            text = Ref{Cstring}()
            checked(@ccall lib.sluice_option_describe(index::Int32, name::Cstring,
                                                      text::Ref{Cstring})::Int32)
            return unsafe_string(text[])
        end
        (name=field("name"), type=field("type"), range=field("range"), default=field("default"),
         help=field("help"), used_by=split(field("used-by")))
    end
end
