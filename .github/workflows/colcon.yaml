# This workflow has not been run.
name: colcon

on: [push, pull_request]

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        distro: [humble, jazzy]
    container: ros:${{ matrix.distro }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          path: src/fence_jump
      - name: Install the dependencies
        run: |
          apt-get update
          rosdep update --rosdistro ${{ matrix.distro }}
          rosdep install --from-paths src --ignore-src --rosdistro ${{ matrix.distro }} -y
      - name: Build and test
        run: |
          source /opt/ros/${{ matrix.distro }}/setup.bash
          colcon build
          colcon test --event-handlers console_direct+
          colcon test-result --verbose
      - name: Search in Gazebo Harmonic and with Nav2
        if: matrix.distro == 'jazzy'
        working-directory: src/fence_jump
        run: |
          source /opt/ros/jazzy/setup.bash
          gz sim --versions
          python3 -m pytest test/gazebo --gazebo
          python3 -m pytest test/nav2/real --nav2
