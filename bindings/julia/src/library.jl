# Once __init__ has loaded the library, wherever it is, the loader knows it by this name.
const lib = "libsluice.so.0"
const Raw = Ptr{Cvoid}  # A C handle.
const Out = Ref{Raw}

function library_path()
    haskey(ENV, "SLUICE_LIBRARY") && return ENV["SLUICE_LIBRARY"]
    if Sys.which("pkg-config") !== nothing && success(`pkg-config --exists sluice`)
        return joinpath(readchomp(`pkg-config --variable=libdir sluice`), lib)
    end
    return lib
end

function __init__()
    try
        # Without Julia's usual RTLD_DEEPBIND. With it, the library would take its unwinder from
        # libgcc and the C++ runtime from Julia's libunwind, and the first error would abort.
        dlopen(library_path(), RTLD_LAZY)
    catch failure
        error(sprint(showerror, failure),
              "\nInstall Sluice, and set SLUICE_LIBRARY to the path of $lib.")
    end
end

"The version of the library in use."
version() = VersionNumber(unsafe_string(@ccall lib.sluice_version()::Cstring))
version_number() = @ccall lib.sluice_version_number()::Int32

const UNKNOWN = -1
"The block of a node that has none yet, or of an id that has no node."
const PENDING = Int32(-1)
const ERROR_KINDS =
    (:argument, :option, :input, :state, :io, :memory, :cancelled, :callback, :internal)

"An error with the library's `message`. `kind` is one of $(join(repr.(ERROR_KINDS), ", "))."
struct SluiceError <: Exception
    kind::Symbol
    message::String
end

Base.showerror(io::IO, failure::SluiceError) = print(io, "SluiceError: ", failure.message)

"For C libraries built on this package: makes `message` the thread's latest, and returns `status`."
set_last_error(status, message) =
    @ccall lib.sluice_set_last_error(status::Int32, message::Cstring)::Int32

# Throws for an error, and otherwise says whether the status is that of a balanced result.
@inline checked(status::Int32) = status < 0 ? throw_status(status) : status == 0

@noinline function throw_status(status)
    rethrow_from_callback()
    message = unsafe_string(@ccall lib.sluice_last_error()::Cstring)
    throw(SluiceError(ERROR_KINDS[min(-status, end)], message))
end

# A handle is passed to ccall itself, which keeps it, and all that it holds, alive for the call.
abstract type Handle end

Base.cconvert(::Type{Raw}, handle::Handle) = handle
Base.unsafe_convert(::Type{Raw}, handle::Handle) =
    isopen(handle) ? handle.raw : throw_closed(handle)
@noinline throw_closed(handle) =
    throw(SluiceError(:state, "the $(nameof(typeof(handle))) is closed"))

Base.isopen(handle::Handle) = handle.raw != C_NULL
Base.show(io::IO, handle::Handle) =
    print(io, typeof(handle), isopen(handle) ? "(open)" : "(closed)")

"Frees a handle now, instead of when it is collected."
function Base.close(handle::Handle)
    running(handle) &&
        throw(SluiceError(:state, "a callback can't close the handle that is running"))
    isopen(handle) && destroy(handle)
    handle.raw = C_NULL
    return nothing
end

running(::Handle) = false

# Marks a handle as running during a call that may call back.
macro running(handle, call)
    quote
        local outer = $(esc(handle)).running
        $(esc(handle)).running = true
        try
            $(esc(call))
        finally
            $(esc(handle)).running = outer
        end
    end
end

# Calls make(out), and returns T(the new handle, fields...).
function create(make, T, fields...)
    out = Ref(C_NULL)
    status = make(out)
    handle = finalizer(close, T(out[], fields...))
    try
        checked(status)
        rethrow_from_callback()
    catch
        close(handle)
        rethrow()
    end
    return handle
end

function closing(f, handle)
    try
        return f(handle)
    finally
        close(handle)
    end
end

const Contiguous{T} = Union{Vector{T},Base.FastContiguousSubArray{T,1,Vector{T}}}

# The values as an array that C can read: themselves if possible, or else a copy.
dense(::Type{T}, values::Contiguous{T}) where {T} = values
dense(::Type{T}, values) where {T} = collect(T, values)

# The same for an array that may be left out, and otherwise has `needed` values.
optional(::Type, ::Nothing, needed, name) = C_NULL
function optional(::Type{T}, values, needed, name) where {T}
    length(values) == needed || throw_length(name, length(values), needed)
    return dense(T, values)
end

@noinline throw_length(name, has, needs) =
    throw(DimensionMismatch("$name has $has values, but needs $needs"))

# The number of rows. The library checks that offsets ascend, so only the last is checked here.
function row_count(offsets, entries)
    isempty(offsets) && return 0
    last(offsets) <= length(entries) + 1 ||
        throw(DimensionMismatch("the offsets end at $(last(offsets)), " *
                                "but there are only $(length(entries)) entries"))
    return length(offsets) - 1
end

width(entries) = eltype(entries) === Int32 ? Int32 : Int64

copy_array(values::Ptr{T}, count) where {T} =
    count == 0 ? T[] : copy(unsafe_wrap(Array, values, count))
