# A project that uses an installed lazymc, as the manual of release 0.2.0 says to.
cmake_minimum_required(VERSION 3.20)
project(consumer_0_2 LANGUAGES CXX)

find_package(lazymc 0.2 REQUIRED)
add_executable(consumer_0_2 consumer_0_2.cpp)
target_link_libraries(consumer_0_2 PRIVATE lazymc::lazymc)
