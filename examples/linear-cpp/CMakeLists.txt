cmake_minimum_required(VERSION 3.18)
project(linear LANGUAGES CXX)

set(FITZROY_SDK "${PROJECT_SOURCE_DIR}/../../worker-sdk/cpp" CACHE PATH "Fitzroy's worker-sdk/cpp folder")
add_subdirectory("${FITZROY_SDK}" fitzroy)

add_executable(fit fit.cc)
target_link_libraries(fit PRIVATE fitzroy::fitzroy)
