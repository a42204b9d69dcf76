# What a student needs, from conda-forge. The environment may have any name.
#   conda env create -f environment.yml
#   conda activate simlab
#   python run.py lab
name: simlab
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  # The chapters' saved outputs hold with these versions.
  - matplotlib-base=3.11
  - numba=0.68
  - numpy=2.4
  - pandas=3.0
  - scikit-learn=1.9
  - scipy=1.17
  - simpy=4.1
  - distributed
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - pip
  - pip:
      - --prefer-binary
      - -e .[course,dask]
