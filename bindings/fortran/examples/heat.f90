! The set-up of a small finite-element code: a square plate of quadrilaterals is split among eight
! processes. The mesh is never stored; a callback streams each row of elements when it is asked for.
!   gfortran heat.f90 $(pkg-config --cflags --libs sluice-fortran) && ./a.out
module plate_mesh
  use, intrinsic :: iso_fortran_env, only: int64
  use sluice
  implicit none

  type, extends(sluice_feeder) :: plate
    integer :: side  ! Elements along each edge.
  contains
    procedure :: feed => push_row
    procedure :: corners
  end type

contains

  ! Elements that share a side are neighbours.
  subroutine push_row(self, pushed, into, stat)
    class(plate), intent(inout) :: self
    integer(int64), intent(in) :: pushed
    type(sluice_stream), intent(inout) :: into
    integer, intent(inout) :: stat
    integer :: n, x, y, e
    n = self%side
    y = int(pushed)/n + 1
    if (y > n) return
    do x = 1, n
      e = (y - 1)*n + x
      call into%push(e, pack([e - n, e - 1, e + 1, e + n], [y > 1, x > 1, x < n, y < n]), stat=stat)
      if (stat /= SLUICE_OK) return
    end do
  end subroutine

  function corners(self, element)
    class(plate), intent(in) :: self
    integer, intent(in) :: element
    integer :: corners(4)
    corners = element + (element - 1)/self%side + [0, 1, self%side + 2, self%side + 1]
  end function
end module

program heat
  use plate_mesh
  implicit none
  integer, parameter :: side = 64, processes = 8
  type(plate), target :: mesh
  type(sluice_options) :: options
  type(sluice_input) :: input
  type(sluice_result) :: result
  integer, allocatable :: owner(:)
  double precision :: load((side + 1)**2, processes)
  integer :: element, cut, nodes(4)

  mesh%side = side
  call options%set('blocks', processes)
  call input%from_callback(mesh, nodes=side**2, edges=2*side*(side - 1))
  call sluice_partition(input, result, options)
  call result%blocks(owner)
  call result%get('cut', cut)

  ! Each process assembles its own elements' share of a uniform heat source.
  load = 0
  do element = 1, side**2
    nodes = mesh%corners(element)
    load(nodes, owner(element)) = load(nodes, owner(element)) + 0.25d0/side**2
  end do
  print '(a,i0)', 'element sides between processes: ', cut
  print '(a,i0)', 'mesh nodes to exchange: ', count(count(load > 0, dim=2) > 1)
  print '(a,f5.3)', 'total load: ', sum(load)

  call result%destroy()
  call input%destroy()
  call options%destroy()
end program
