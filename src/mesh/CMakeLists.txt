tiernet_library(mesh PUBLIC tiernet_core tiernet_graph tiernet_mip)
target_compile_options(tiernet_mesh PRIVATE -fopenmp-simd) # Lets sums be vectorised; it needs no OpenMP runtime.
